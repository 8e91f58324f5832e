#include "core/arrays/numpy.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include <fmt/format.h>

#include "core/support/error.hpp"
#include "core/text/tokens.hpp"

namespace gossipsim {
namespace {

constexpr std::string_view kNumpyMark = "\x93NUMPY";

[[noreturn]] void refuse_npy() { throw InputError("the NumPy array is damaged or cut short"); }

std::uint64_t unsigned_from(std::string_view bytes, bool big_endian) {
  std::uint64_t bits = 0;
  for (std::size_t k = 0; k < bytes.size(); ++k)
    bits = bits << 8 | static_cast<unsigned char>(bytes[big_endian ? k : bytes.size() - 1 - k]);
  return bits;
}

// The text between `open` and `close` that follows a key of the header's dictionary.
std::string_view header_field(std::string_view header, std::string_view key, char open,
                              const char* close) {
  const std::size_t at = header.find(key);
  if (at == std::string_view::npos) refuse_npy();
  const std::size_t first = header.find(open, at + key.size());
  const std::size_t last = header.find_first_of(close, first + 1);
  if (first == std::string_view::npos || last == std::string_view::npos) refuse_npy();
  return trim(header.substr(first + 1, last - first - 1));
}

// The numbers of an .npy file, in the order in which they are stored.
class NpyView {
 public:
  explicit NpyView(std::string_view bytes) {
    if (bytes.size() < 12 || !bytes.starts_with(kNumpyMark)) refuse_npy();
    const std::size_t start = bytes[6] == 1 ? 10 : 12;
    const std::size_t length = unsigned_from(bytes.substr(8, start - 8), false);
    if (length > bytes.size() - start) refuse_npy();
    const std::string_view header = bytes.substr(start, length);
    data_ = bytes.substr(start + length);
    type_ = header_field(header, "'descr':", '\'', "'");
    if (header.find('[') != std::string_view::npos) type_ = "records";
    by_columns_ = header_field(header, "'fortran_order'", ':', ",}") == "True";
    for (std::string_view rest = header_field(header, "'shape'", '(', ")"); !rest.empty();) {
      const std::size_t comma = std::min(rest.find(','), rest.size());
      const std::int64_t side = parse_integer(trim(rest.substr(0, comma))).value_or(-1);
      if (side < 0) refuse_npy();
      shape_.push_back(side);
      rest.remove_prefix(std::min(comma + 1, rest.size()));
    }
    for (const std::string_view known :
         {"f4", "f8", "b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8"}) {
      if (type_.size() == 3 && type_.ends_with(known)) width_ = known[1] - '0';
    }
  }

  // Its bytes without the zeros, which is the text of an ASCII string in either of NumPy's types.
  std::string text() const {
    std::string letters(data_);
    std::erase(letters, '\0');
    return letters;
  }

  // Throws unless it holds just the numbers that its header says.
  std::size_t size() const {
    if (width_ == 0) {
      throw InputError(fmt::format(
          "the array holds {}, not real numbers; save it with astype(float)", quote(type_)));
    }
    double bytes = static_cast<double>(width_);
    for (const std::uint64_t side : shape_) bytes *= static_cast<double>(side);
    if (bytes > static_cast<double>(data_.size())) refuse_npy();
    if (bytes < static_cast<double>(data_.size()))
      throw InputError("other bytes follow the array; save one array to a file");
    return data_.size() / width_;
  }

  double operator[](std::size_t index) const {
    const std::uint64_t bits = unsigned_from(data_.substr(index * width_, width_), type_[0] == '>');
    if (type_[1] == 'f') {
      return width_ == 8 ? std::bit_cast<double>(bits)
                         : std::bit_cast<float>(static_cast<std::uint32_t>(bits));
    }
    const std::size_t spare = 64 - 8 * width_;
    return type_[1] == 'i' ? static_cast<double>(static_cast<std::int64_t>(bits << spare) >> spare)
                           : static_cast<double>(bits);
  }

  std::uint64_t count_at(std::size_t index) const {
    if (index >= size()) refuse_npy();
    const double value = (*this)[index];
    if (!(value >= 0 && value < 0x1p53)) refuse_npy();
    return static_cast<std::uint64_t>(value);
  }

  NumberArray matrix() const {
    const std::size_t count = size();
    if (shape_.size() > 2) {
      throw InputError(fmt::format("the array has {} dimensions; reshape it to rows and columns",
                                   shape_.size()));
    }
    NumberArray array =
        NumberArray::with_room(shape_.empty() ? 1 : shape_[0], shape_.size() == 2 ? shape_[1] : 1,
                               static_cast<double>(count));
    for (std::size_t i = 0; i < array.rows; ++i) {
      for (std::size_t j = 0; j < array.columns; ++j)
        array.add(i, j, (*this)[by_columns_ ? j * array.rows + i : i * array.columns + j]);
    }
    return array;
  }

 private:
  std::string_view data_;
  std::string_view type_;
  std::size_t width_ = 0;  // Stays 0 for a type that is no real number.
  std::vector<std::uint64_t> shape_;
  bool by_columns_ = false;
};

NumberArray read_scipy(const std::function<NpyView(const char*)>& part) {
  const std::string layout = part("format").text();
  if (layout != "csr" && layout != "csc" && layout != "coo")
    throw InputError(fmt::format("the sparse matrix is {}; save it with tocsr()", quote(layout)));
  const NpyView shape = part("shape");
  const NpyView values = part("data");
  const std::size_t count = values.size();
  NumberArray array =
      NumberArray::with_room(shape.count_at(0), shape.count_at(1), static_cast<double>(count));
  array.description = "SciPy's sparse matrix";
  const NpyView outer = part(layout == "coo" ? "row" : "indptr");
  const NpyView inner = part(layout == "coo" ? "col" : "indices");
  std::uint64_t line = 0;
  for (std::size_t k = 0; k < count; ++k) {
    if (layout == "coo") line = outer.count_at(k);
    while (layout != "coo" && outer.count_at(line + 1) <= k) ++line;
    layout == "csc" ? array.add(inner.count_at(k), line, values[k])
                    : array.add(line, inner.count_at(k), values[k]);
  }
  return array;
}

}  // namespace

bool is_numpy(const UnpackedFile& file) {
  return std::ranges::all_of(
      file.members, [](const auto& member) { return member.bytes.starts_with(kNumpyMark); });
}

NumberArray read_numpy(const UnpackedFile& file, const ArrayChoice& choice) {
  std::vector<std::string> names;
  for (const UnpackedFile::Member& member : file.members)
    names.push_back(member.name.substr(0, member.name.rfind(".npy")));
  const auto has = [&](const char* name) { return std::ranges::count(names, name) > 0; };
  if (has("format") && has("shape") && has("data")) {
    choice.pick({""});
    return read_scipy([&](const char* name) {
      if (!has(name)) refuse_npy();
      return NpyView(file.members[ArrayChoice{name}.pick(names)].bytes);
    });
  }
  const std::size_t chosen = choice.pick(names);
  NumberArray array = NpyView(file.members[chosen].bytes).matrix();
  array.description =
      names[chosen].empty() ? "a NumPy array" : "NumPy's array " + quote(names[chosen]);
  return array;
}

}  // namespace gossipsim
