#pragma once

#include <cstdint>
#include <string_view>

namespace ccbsim {

/// Stands for the entries that a list had no room for, so that two runs can still be compared. Results hold
/// it, so the hash stays 64-bit FNV-1a, with a line end after each entry.
struct Digest {
  std::int64_t count = 0;
  std::uint64_t hash = 0xCBF29CE484222325U;

  void add(std::string_view entry) {
    constexpr std::uint64_t prime = 0x100000001B3U;
    ++count;
    for (const char byte : entry) hash = (hash ^ static_cast<unsigned char>(byte)) * prime;
    hash = (hash ^ '\n') * prime;
  }
};

}  // namespace ccbsim
