// The one place where input files are read and decoded.
#pragma once

#include <filesystem>
#include <string>

namespace mingle::input {

/// The file as it is. Throws InputError if it is missing, unreadable, a folder or too large.
std::string read_bytes(const std::filesystem::path& file);

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, 16 or 32, or Windows-1252.
std::string decode_text(std::string bytes, const std::string& file);

/// Whether a file's name ends as a spreadsheet program's own files do, such as "costs.xlsx".
bool names_workbook(const std::string& name);

/// Whether two paths lead to one file, which need not exist yet.
inline bool is_same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code first, second;
  return weakly_canonical(absolute(a, first), first) ==
             weakly_canonical(absolute(b, second), second) &&
         !first && !second;
}

inline std::string read_text(const std::filesystem::path& file) {
  return decode_text(read_bytes(file), file.string());
}

}  // namespace mingle::input
