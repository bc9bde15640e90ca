#pragma once

#include <set>

#include "board/board.h"
#include "hosts/microcontroller.h"
#include "hosts/native/crash_guard.h"
#include "hosts/native/firmware_link.h"

namespace ccbsim {

/// Runs C firmware that was compiled for the host on a SystemC thread. The firmware is a loadable module, so
/// that a reset, or the next test, finds its static variables fresh.
class NativeFirmware : public Microcontroller {
public:
  /// Throws InputError if the module cannot be loaded.
  NativeFirmware(const sc_core::sc_module_name& name, Board& board, const std::string& module_path,
                 Time pin_time);
  ~NativeFirmware() override;

  [[nodiscard]] std::string image_path() const override { return module_path_; }

private:
  CCBSIM_HAS_PROCESS(NativeFirmware);
  /// Thrown through the firmware's frames.
  struct Restart {};

  static const ccbsim_simulator_calls calls;

  void load();
  void run();
  void run_main();
  [[noreturn]] void stop(std::string cause);
  [[noreturn]] void stop_after_crash();
  void on_reset() override;
  void on_outside_change() override;
  void on_do_fall();
  void on_byte_typed();
  void await_typed();
  void attach(const std::string& cause, void (*handler)());
  void raise(const std::string& cause);
  /// Ends the run if there is no such pin.
  McuPin& gpio(const char* name);
  /// Waits until `end`, or for ever, or until something needs attention.
  void doze(std::optional<Time> end);
  void pass_time(Time length);
  void serve_interrupt();
  void drive(ccbsim_pin pin, int level);
  [[nodiscard]] bool level_on(ccbsim_pin pin) const;

  const std::string module_path_;
  const Time pin_time_;
  std::unique_ptr<void, int (*)(void*)> module_;
  int (*main_)(int, char**) = nullptr;

  /// What a reset clears. An interrupt's cause is "DO", "UART" or a pin's name.
  struct State {
    std::map<std::string, void (*)()> handlers;
    std::set<std::string> pending;
    bool interrupts_enabled = true;
    bool in_handler = false;
    Hertz baud{115200};
    std::deque<char> received;
  } state_;
  /// As the interrupts last saw them.
  std::map<std::string, bool> pin_levels_;
  sc_core::sc_event byte_typed_;
  bool drives_reset_pin_ = false;
  bool restart_wanted_ = false;
  sc_core::sc_event attention_;
  std::optional<CrashGuard> guard_;
};

}  // namespace ccbsim
