# What every build of the engine needs, to round alike.

# With contraction, a loop's scalar and vector parts could round differently, and results would
# depend on where an array happens to lie in memory.
set(rounding_options -ffp-contract=off)
# Eigen would cut its products into blocks to fit this processor's caches, and round accordingly.
set(rounding_definitions EIGEN_NO_CPUID EIGEN_DEFAULT_L1_CACHE_SIZE=32768
  EIGEN_DEFAULT_L2_CACHE_SIZE=1048576 EIGEN_DEFAULT_L3_CACHE_SIZE=8388608)
