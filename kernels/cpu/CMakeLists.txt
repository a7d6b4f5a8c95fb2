find_package(xsimd REQUIRED)

# Compiles every kernel into compute_NAME, with the given compiler options.
function(headway_instruction_set name)
  add_library(headway_${name} OBJECT instruction_set.cpp)
  target_link_libraries(headway_${name} PRIVATE headway_options xsimd)
  target_compile_definitions(headway_${name} PRIVATE HEADWAY_ENTRY=compute_${name})
  # Optimised in every build type, because only inlining keeps wide instructions in their file.
  target_compile_options(headway_${name} PRIVATE -O2 ${ARGN})
  target_sources(headway_kernels PRIVATE $<TARGET_OBJECTS:headway_${name}>)
endfunction()

headway_instruction_set(scalar -fno-tree-vectorize)
headway_instruction_set(baseline -DHEADWAY_PACKS=xsimd::default_arch)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  headway_instruction_set(avx2 -DHEADWAY_PACKS=xsimd::default_arch -mavx2 -mfma -ffp-contract=fast)
  headway_instruction_set(avx512 -DHEADWAY_PACKS=xsimd::avx512f -mavx512f -mavx512dq -mfma
    -ffp-contract=fast)
endif()

target_sources(headway_kernels PRIVATE cpu_backend.cpp)
