headway_test(prediction SOURCES forecast_test.cpp LIBRARIES headway_host)
