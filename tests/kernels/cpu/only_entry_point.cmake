# Fails if OBJECT, compiled with wide instructions, offers the linker any code but its entry point.
execute_process(COMMAND ${NM} --defined-only --extern-only --demangle ${OBJECT}
  OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL " [TW] [^\n]*" functions "${symbols}")
list(LENGTH functions count)
if(NOT count EQUAL 1)
  message(FATAL_ERROR "Wide instructions could reach a processor without them:\n${symbols}")
endif()
