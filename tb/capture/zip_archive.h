#pragma once

#include <zip.h>

#include <cstdint>

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace ccbsim {

/// A zip file to read. One that is cut short has lost the directory at its end; then the entries that are
/// whole are opened. All here throws InputError.
class ZipArchive {
public:
  using Entry = zip_stat_t;

  explicit ZipArchive(const std::string& path);

  [[nodiscard]] bool was_cut() const { return was_cut_; }
  [[nodiscard]] const std::map<std::string, Entry>& entries() const { return entries_; }
  [[nodiscard]] bool has(const std::string& name) const { return entries_.count(name) != 0; }

  /// The lines of an entry as keys, in lower case, and values. Nothing if there is no such entry.
  [[nodiscard]] std::optional<std::vector<std::pair<std::string, std::string>>> settings_in(
      const std::string& name) const;

  /// Inflates an entry into `buffer` at `filled`, and moves that on; this is several times as fast as a
  /// ZipReader. False if the entry is large, damaged or not deflated: a ZipReader must then read it, or say
  /// what is wrong.
  bool inflate_whole(const Entry& entry, std::vector<unsigned char>& buffer, std::size_t& filled) const;

private:
  friend class ZipReader;
  using OpenEntry = std::unique_ptr<zip_file_t, int (*)(zip_file_t*)>;

  [[nodiscard]] OpenEntry open(const Entry& entry, zip_flags_t flags) const;

  std::unique_ptr<zip_t, void (*)(zip_t*)> archive_;
  bool was_cut_ = !archive_;
  std::map<std::string, Entry> entries_;
};

/// Reads one entry in pieces. The archive must outlive it.
class ZipReader {
public:
  ZipReader(const ZipArchive& archive, const std::string& name);

  /// Returns the length, which is 0 at the end.
  std::size_t read(void* buffer, std::size_t room);

private:
  [[noreturn]] void fail(const std::string& fault) const;

  std::string name_;
  ZipArchive::OpenEntry file_{nullptr, nullptr};
  std::uint64_t unread_ = 0;
};

}  // namespace ccbsim
