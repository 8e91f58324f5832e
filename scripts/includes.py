"""Reports each name of the standard library or of fmt whose header a file does not include.

Which header brings in which differs between libraries and their versions, so a build proves little.
A source file may rely on what its own header includes.
"""

import re
import sys
from pathlib import Path

STANDARD = {
    "algorithm": "adjacent_find all_of any_of binary_search clamp copy copy_n count count_if equal "
                 "fill fill_n find find_first_of find_if find_if_not for_each generate is_sorted "
                 "lower_bound make_heap max max_element min min_element minmax minmax_element "
                 "mismatch none_of nth_element partition partition_point pop_heap push_heap "
                 "replace replace_copy replace_if reverse rotate search_n sort stable_sort "
                 "merge set_union transform unique upper_bound is_permutation copy_backward "
                 "equal_range",
    "any": "any any_cast",
    "array": "array to_array",
    "atomic": "atomic",
    "bit": "bit_cast bit_ceil bit_width countl_one countr_zero endian has_single_bit popcount rotl",
    "bitset": "bitset",
    "cctype": "iscntrl isalnum isdigit isalpha toupper",
    "charconv": "from_chars",
    "chrono": "chrono",
    "cmath": "asin ceil copysign cos erfc exp exp2 expm1 floor fmax fmin fmod hypot isfinite isinf "
             "isnan ldexp lerp llround log log10 log1p log2 lround nan nearbyint nextafter pow "
             "round sin sqrt acos cbrt erf fdim isnormal frexp ilogb",
    "complex": "arg complex norm polar",
    "concepts": "convertible_to default_initializable same_as",
    "csignal": "raise sig_atomic_t signal",
    "cstddef": "byte ptrdiff_t size_t",
    "cstdint": "int8_t int16_t int32_t int64_t intptr_t uint8_t uint16_t uint32_t uint64_t "
               "uintptr_t",
    "cstdio": "FILE fclose ferror fflush fopen fprintf fputs fread fwrite printf puts",
    "cstdlib": "_Exit abort exit free getenv strtod",
    "cstring": "memcmp memcpy memmove strerror",
    "deque": "deque",
    "exception": "current_exception exception exception_ptr rethrow_exception uncaught_exceptions",
    "filesystem": "filesystem",
    "fstream": "ifstream ofstream",
    "functional": "bind_front cref divides function greater greater_equal hash invoke less "
                  "mem_fn minus plus multiplies not_equal_to reference_wrapper",
    "future": "async future future_status launch",
    "initializer_list": "initializer_list",
    "iterator": "back_inserter next prev rbegin rend ssize",
    "limits": "numeric_limits",
    "list": "list",
    "map": "map multimap",
    "memory": "align enable_shared_from_this make_shared make_unique shared_ptr "
              "static_pointer_cast unique_ptr",
    "mutex": "call_once lock_guard mutex once_flag recursive_mutex unique_lock",
    "new": "bad_alloc",
    "numbers": "numbers",
    "numeric": "accumulate inner_product iota partial_sum reduce",
    "optional": "nullopt optional",
    "queue": "priority_queue",
    "set": "set",
    "span": "span",
    "sstream": "istringstream ostringstream",
    "stdexcept": "invalid_argument length_error logic_error out_of_range runtime_error",
    "string": "getline string stod stoul to_string u32string",
    "string_view": "string_view string_view_literals",
    "system_error": "errc error_code generic_category system_error",
    "thread": "this_thread thread",
    "tuple": "apply tie tuple tuple_size_v",
    "type_traits": "conditional_t invoke_result_t is_empty_v is_integral_v is_pointer_v is_same_v "
                   "is_trivially_copyable_v remove_const_t remove_cvref_t",
    "unordered_map": "unordered_map",
    "unordered_set": "unordered_set",
    "utility": "as_const cmp_equal cmp_greater cmp_greater_equal cmp_less cmp_less_equal "
               "cmp_not_equal declval exchange "
               "forward in_place move pair swap",
    "variant": "get_if holds_alternative monostate variant",
    "vector": "vector",
}
HEADERS = {name: header for header, names in STANDARD.items() for name in names.split()}
# Several headers declare these.
ANYWHERE = {"abs", "erase", "erase_if", "get", "ios", "istream", "streamoff", "streamsize"}

NOT_CODE = re.compile(r"""//[^\n]*|R"(\w*)\(.*?\)\1"|'\\?"'|"(?:\\.|[^"\\\n])*\"""", re.DOTALL)


def included_by(path: Path) -> set[str]:
    return set(re.findall(r"^#include <(.+)>", path.read_text(), re.MULTILINE))


def header_of(library: str, name: str) -> str | None:
    if library == "fmt":
        return "fmt/ranges.h" if name == "join" else "fmt/format.h"
    return HEADERS.get(name)


def findings(path: Path) -> set[str]:
    own_header = path.with_suffix(".hpp")
    included = included_by(path) | (included_by(own_header) if own_header.exists() else set())
    code = NOT_CODE.sub("", path.read_text())
    found = {"include <cerrno>"} if "errno" in code and "cerrno" not in included else set()
    for library, name in re.findall(r"\b(std|fmt)::(?:ranges::)?(\w+)", code):
        header = header_of(library, name)
        if header is None and name not in ANYWHERE:
            found.add(f"add the header of std::{name} to scripts/includes.py")
        elif header is not None and header not in included:
            found.add(f"include <{header}>")
    return found


def main() -> int:
    lines = [f"{name}: {finding}"
             for name in sys.argv[1:] for finding in sorted(findings(Path(name)))]
    sys.stdout.writelines(line + "\n" for line in lines)
    return 1 if lines else 0


if __name__ == "__main__":
    sys.exit(main())
