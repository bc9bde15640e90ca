#pragma once

#include <memory>

#include "board/board.h"
#include "board/pin_probe.h"
#include "hosts/script/bus_master.h"
#include "trace/vcd_tracer.h"

namespace ccbsim {

/// What all the chips on one bus share. Faults of the wires go to the first chip's recorder.
struct SharedBus {
  explicit SharedBus(const BoardOptions& options)
      : lines(options.wires, options.cl_idles_high, first_recorder),
        master(kernel, lines, options.bit_rate, options.cl_idles_high) {}

  Kernel kernel;
  Recorder first_recorder;
  BusLines lines;
  BusMaster master;
};

/// The inside of a Bench.
struct Rig {
  /// With `first`, joins its bus.
  Rig(const Part& part, const BoardOptions& options, const Rig* first)
      : bus(first != nullptr ? first->bus : std::make_shared<SharedBus>(options)),
        kernel(bus->kernel),
        recorder(first != nullptr ? own_recorder : bus->first_recorder),
        board(sc_core::sc_gen_unique_name("board"), part, options, bus->lines, recorder),
        probe(board, kernel),
        host(bus, &bus->master) {
    probe.other_pin = [this](std::string_view text) {
      const std::optional<std::string> name = host->abilities().pin_named(text);
      return name ? std::optional(host->pin(*name)) : std::nullopt;
    };
  }

  void reset_mcu(bool hold) {
    kernel.settle();
    host->reset(hold);
    kernel.settle();
  }

  std::shared_ptr<SharedBus> bus;
  Kernel& kernel;
  Recorder own_recorder;
  Recorder& recorder;
  Board board;
  PinProbe probe;
  /// The bus's own master, until another host takes its place.
  std::shared_ptr<Host> host;
  std::unique_ptr<VcdTracer> tracer;
};

}  // namespace ccbsim
