#pragma once
// One .npy file, an .npz archive of them, or a sparse matrix as SciPy saves it.

#include "core/arrays/array_file.hpp"

namespace gossipsim {

bool is_numpy(const UnpackedFile& file);

/// Throws InputError, without a place.
NumberArray read_numpy(const UnpackedFile& file, const ArrayChoice& choice);

}  // namespace gossipsim
