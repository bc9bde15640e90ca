#pragma once

#include <array>
#include <bitset>
#include <cstdint>
#include <iosfwd>
#include <memory>
#include <string>
#include <systemc>

#include "ccbsim/units.h"

/// Groups of pins that travel as one value. PinAdapter turns them into a signal for each pin.
namespace ccbsim {

inline constexpr int max_commons = 10;
inline constexpr int max_segments = 128;
inline constexpr int max_scan_lines = 8;
inline constexpr int max_key_inputs = 7;
inline constexpr int max_ports = 12;

/// One bit for each segment pin; S1 is bit 0.
using SegmentSet = std::bitset<max_segments>;

/// The KI pins that are high; KI1 is bit 0.
struct KeyInputs {
  unsigned high = 0;
};

/// The KS pins; KS1 is bit 0. A shared pin that serves as a port or a segment is not `in_use`.
struct ScanLines {
  unsigned high = 0;
  unsigned in_use = 0;
};

/// A port is high for the first `high` of every `period` oscillator cycles. A steady level has period 1.
struct PortWave {
  bool in_use = false;
  Cycles period{1};
  Cycles high{0};

  [[nodiscard]] bool steady() const { return high == Cycles{0} || high == period; }
  [[nodiscard]] bool level_at(Cycles cycle) const { return cycle % period < high; }
};

struct PortWaves {
  std::array<PortWave, max_ports> port{};  ///< P1 first
};

/// The bias level of each COM and S pin in each half slot of a frame: 0 is the low rail, `bias` the high.
struct LcdLevels {
  struct HalfSlot {
    std::array<std::uint8_t, max_commons> common{};
    std::array<std::uint8_t, max_segments> segment{};
  };

  int commons = 0;
  int bias = 0;
  SegmentSet segments_in_use;
  std::array<HalfSlot, std::size_t{2} * max_commons> half_slots{};
};

/// What the COM and S pins do from now until further notice. Sending the repeating waveform instead of
/// each of its steps lets the chip sleep for as long as the picture stands still.
struct LcdWaveform {
  Volts low;
  Volts high;
  /// Null while the drive is stopped and every pin rests at `low`.
  std::shared_ptr<const LcdLevels> levels;
  /// An oscillator cycle at which a frame begins.
  Cycles origin;
  Cycles half_slot{1};

  [[nodiscard]] Cycles frame() const { return half_slot * (2 * levels->commons); }
  [[nodiscard]] const LcdLevels::HalfSlot& levels_at(Cycles cycle) const;
  [[nodiscard]] Volts volts_of(int level) const {
    return {low.value + (high.value - low.value) * level / levels->bias};
  }
};

bool operator==(const KeyInputs& a, const KeyInputs& b);
bool operator==(const ScanLines& a, const ScanLines& b);
bool operator==(const PortWaves& a, const PortWaves& b);
bool operator==(const LcdWaveform& a, const LcdWaveform& b);

std::ostream& operator<<(std::ostream& out, const KeyInputs& pins);
std::ostream& operator<<(std::ostream& out, const ScanLines& pins);
std::ostream& operator<<(std::ostream& out, const PortWaves& pins);
std::ostream& operator<<(std::ostream& out, const LcdWaveform& pins);

void sc_trace(sc_core::sc_trace_file* file, const KeyInputs& pins, const std::string& name);
void sc_trace(sc_core::sc_trace_file* file, const ScanLines& pins, const std::string& name);
void sc_trace(sc_core::sc_trace_file* file, const PortWaves& pins, const std::string& name);
void sc_trace(sc_core::sc_trace_file* file, const LcdWaveform& pins, const std::string& name);

}  // namespace ccbsim
