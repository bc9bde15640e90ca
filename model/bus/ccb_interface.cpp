#include "bus/ccb_interface.h"

#include "text/quantity.h"

namespace ccbsim {

CcbInterface::CcbInterface(const sc_core::sc_module_name& name, const ShiftRegister& shift_register,
                           const BusFacts& bus, Time do_delay, const Reporter& reporter)
    : sc_module(name), shift_register_(shift_register), bus_(bus), do_delay_(do_delay), reporter_(reporter) {
  do_driver_.released(dout);
  SC_METHOD(on_change);
  sensitive << reset << selected << key_request;
  dont_initialize();
  SC_METHOD(send_next_bit);
  sensitive << read_began_;
  dont_initialize();
}

void CcbInterface::end_of_elaboration() { bit_causes_ = cl.negedge_event() | read_began_; }

void CcbInterface::on_change() {
  const Transfer& transfer = shift_register_.transfer();
  if (selected.posedge()) begin_transfer(transfer);
  if (selected.negedge()) {
    // A pulse of CE without a clock changes nothing.
    if (transfer.clocks > 0 && transfer.kind == Transfer::Kind::read) end_read(transfer);
    if (transfer.clocks > 0 && transfer.kind == Transfer::Kind::other) end_other(transfer);
    reading_ = false;
    writing.write(false);
  }
  if (reset.read()) requests_hidden_ = false;
  if (!key_request.read()) request_answered_ = false;
  keys_taken.write(request_answered_);
  // tdc counts from a bus edge. The datasheet's key latency is to the fall of DO itself.
  do_driver_.drive(do_level(), selected.event() ? do_delay_ : Time{});
}

bool CcbInterface::do_level() const {
  if (selected.read()) return !reading_ || bit_on_do_;
  return !key_request.read() || request_answered_ || requests_hidden_;
}

void CcbInterface::begin_transfer(const Transfer& transfer) {
  writing.write(transfer.kind == Transfer::Kind::write);
  if (transfer.kind != Transfer::Kind::read) return;
  reading_ = true;
  read_answers_request_ = key_request.read();
  bit_on_do_ = true;  // The don't-care bit before KD1, as measured on an LC75853N
  bits_to_send_ = key_data.read();
  read_began_.notify();
}

void CcbInterface::send_next_bit() {
  if (!reading_) return;
  if (cl.negedge() && !read_began_.triggered()) {
    bit_on_do_ = (bits_to_send_ & 1U) != 0;
    // The top bit repeats: zeros follow SA, and a chip in reset sends ones for ever.
    bits_to_send_ = bits_to_send_ >> 1U | (bits_to_send_ & 1ULL << 63U);
    do_driver_.drive(do_level(), do_delay_);
  }
  next_trigger(bit_causes_);
}

void CcbInterface::end_read(const Transfer& transfer) {
  requests_hidden_ = false;
  request_answered_ = read_answers_request_;
  if (!read_answers_request_) {
    reporter_.report(Rule::read_without_request, {}, read_without_request_message, transfer.start);
  }
  reporter_.announce(transfer, [] { return "key data read"; });
}

void CcbInterface::end_other(const Transfer& transfer) {
  const char* meaning = "for another chip";
  check_address(transfer);
  if (bus_.three_wire && transfer.address == command_address) {
    if (transfer.bits == bits_of({start_command})) {
      requests_hidden_ = true;
      meaning = "data communication start command";
    } else if (transfer.bits == bits_of({stop_command})) {
      requests_hidden_ = false;
      meaning = "data communication stop command";
    }
  }
  reporter_.announce(transfer, [&] { return meaning; });
}

void CcbInterface::check_address(const Transfer& transfer) const {
  std::uint8_t reversed = 0;
  for (int i = 7; i >= 0; --i) reversed = shifted_into_address(reversed, bit(transfer.address, i));
  const auto swapped = static_cast<std::uint8_t>(transfer.address << 4U | transfer.address >> 4U);
  const auto is_ours = [&](std::uint8_t address) {
    return address == bus_.write_address || address == bus_.read_address;
  };
  if (!is_ours(reversed) && !is_ours(swapped)) return;
  reporter_.report(
      Rule::wrong_address, std::to_string(transfer.address),
      fmt::format(
          "a transfer went to {:02X}H, which is this chip's {:02X}H with its {}. Send the whole byte least "
          "significant bit first.",
          transfer.address, is_ours(reversed) ? reversed : swapped,
          is_ours(reversed) ? "bits reversed" : "nibbles swapped"),
      transfer.start);
}

}  // namespace ccbsim
