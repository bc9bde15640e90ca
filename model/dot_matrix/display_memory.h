#pragma once

#include "description/description.h"
#include "dot_matrix/address_counter.h"
#include "dot_matrix/cgrom.h"
#include "dot_matrix/ram.h"

namespace ccbsim {

/// The blocks that the instruction decoder writes and the character generator reads.
struct DisplayMemory {
  DisplayMemory(const DotMatrixFacts& facts, const Font& font, std::uint64_t seed)
      : dcram("dcram", facts.dcram_size, 8, Junk(seed, Junk::Stream::dcram)),
        adram("adram", facts.adram_size, glyph_columns, Junk(seed, Junk::Stream::adram)),
        cgram("cgram", facts.cgram_size, glyph_columns * max_glyph_rows, Junk(seed, Junk::Stream::cgram)),
        cgrom("cgrom", font),
        address_counter("address_counter", facts.dcram_size, facts.adram_size) {}

  Ram dcram;
  Ram adram;
  Ram cgram;
  Cgrom cgrom;
  AddressCounter address_counter;
};

/// The operands of "display on/off control".
struct DigitSelection : Bundle {
  unsigned digits = 0;  ///< DG1 is bit 0
  bool mdata = false;
  bool adata = false;

  [[nodiscard]] auto fields() const { return std::tie(digits, mdata, adata); }
};

}  // namespace ccbsim
