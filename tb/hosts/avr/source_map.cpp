#include "hosts/avr/source_map.h"

#include <cxxabi.h>
#include <elfutils/libdw.h>
#include <fmt/format.h>
#include <gelf.h>
#include <cstring>
#include <filesystem>
#include <memory>

#include "text/strings.h"

namespace ccbsim::avr {
namespace {

std::string file_and_line(const char* file, int line) {
  return fmt::format("{}:{}", std::filesystem::path(file).filename().string(), line);
}

std::string demangled(const char* name) {
  const std::unique_ptr<char, void (*)(void*)> plain(abi::__cxa_demangle(name, nullptr, nullptr, nullptr),
                                                     std::free);
  return plain && starts_with(name, "_Z") ? plain.get() : name;
}

/// Calls `visit` with the header and the data of each section of that type, until it returns some text.
template <class Visit>
std::string search_sections(Elf* elf, GElf_Word type, Visit visit) {
  for (Elf_Scn* section = elf_nextscn(elf, nullptr); section != nullptr;
       section = elf_nextscn(elf, section)) {
    GElf_Shdr header;
    Elf_Data* data = elf_getdata(section, nullptr);
    if (gelf_getshdr(section, &header) == nullptr || header.sh_type != type || data == nullptr ||
        data->d_buf == nullptr) {
      continue;
    }
    if (std::string found = visit(header, *data); !found.empty()) return found;
  }
  return {};
}

std::string function_at(Elf* elf, std::uint32_t address, std::uint64_t& start) {
  return search_sections(elf, SHT_SYMTAB, [&](const GElf_Shdr& header, Elf_Data& data) {
    GElf_Sym symbol;
    for (int index = 0; gelf_getsym(&data, index, &symbol) != nullptr; ++index) {
      if (GELF_ST_TYPE(symbol.st_info) != STT_FUNC || address - symbol.st_value >= symbol.st_size) continue;
      start = symbol.st_value;
      if (const char* name = elf_strptr(elf, header.sh_link, symbol.st_name)) return demangled(name);
    }
    return std::string();
  });
}

std::string dwarf_line_at(Elf* elf, std::uint32_t address) {
  const std::unique_ptr<Dwarf, int (*)(Dwarf*)> dwarf(dwarf_begin_elf(elf, DWARF_C_READ, nullptr), dwarf_end);
  Dwarf_Die unit;
  for (Dwarf_CU* each = nullptr;
       dwarf && dwarf_get_units(dwarf.get(), each, &each, nullptr, nullptr, &unit, nullptr) == 0;) {
    Dwarf_Line* line = dwarf_haspc(&unit, address) == 1 ? dwarf_getsrc_die(&unit, address) : nullptr;
    const char* file = dwarf_linesrc(line, nullptr, nullptr);
    if (int number = 0; file != nullptr && dwarf_lineno(line, &number) == 0) {
      return file_and_line(file, number);
    }
  }
  return {};
}

/// Debian's avr-gcc writes stabs for -g. A line's address counts from the start of its function.
std::string stabs_line_at(Elf* elf, std::uint32_t address, std::uint64_t function_start) {
  struct Stab {
    std::uint32_t name;
    std::uint8_t type, other;
    std::uint16_t line;
    std::uint32_t value;
  };
  enum Type { function = 0x24, source_line = 0x44, source_file = 0x64, included_file = 0x84 };
  return search_sections(elf, SHT_PROGBITS, [&](const GElf_Shdr& header, const Elf_Data& data) {
    std::string found;
    const char* file = "";
    std::uint32_t start = 0;
    for (std::size_t at = 0; header.sh_entsize == sizeof(Stab) && at + sizeof(Stab) <= data.d_size;
         at += sizeof(Stab)) {
      Stab stab{};
      std::memcpy(&stab, static_cast<const char*>(data.d_buf) + at, sizeof stab);
      const char* name = elf_strptr(elf, header.sh_link, stab.name);
      if (name == nullptr) continue;
      if (stab.type == source_file || stab.type == included_file) file = name;
      if (stab.type == function) start = stab.value;
      if (stab.type == source_line && start == function_start && start + stab.value <= address) {
        found = file_and_line(file, stab.line);
      }
    }
    return found;
  });
}

}  // namespace

std::string source_of(std::string elf_file, std::uint32_t address) {
  const std::unique_ptr<Elf, int (*)(Elf*)> elf(elf_memory(elf_file.data(), elf_file.size()), elf_end);
  if (!elf) return {};
  std::uint64_t start = 0;
  const std::string function = function_at(elf.get(), address, start);
  std::string line = dwarf_line_at(elf.get(), address);
  if (line.empty() && !function.empty()) line = stabs_line_at(elf.get(), address, start);
  return function.empty() || line.empty() ? function + line : fmt::format("{} ({})", function, line);
}

}  // namespace ccbsim::avr
