#include "hosts/avr/gdb_link.h"

#include <fmt/format.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>
#include <array>
#include <cstring>
#include <numeric>
#include <utility>

#include "ccbsim/error.h"

namespace ccbsim::avr {
namespace {

constexpr std::size_t longest_packet = 1 << 14;

bool is_readable(int descriptor, int milliseconds) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, milliseconds) > 0;
}

}  // namespace

void GdbLink::Socket::reset(int descriptor) {
  if (descriptor_ >= 0) close(descriptor_);
  descriptor_ = descriptor;
}

GdbLink::GdbLink(int port, std::function<bool()> give_up) : give_up_(std::move(give_up)) {
  listener_.reset(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0));
  const int on = 1;
  setsockopt(listener_.get(), SOL_SOCKET, SO_REUSEADDR, &on, sizeof on);
  setsockopt(listener_.get(), IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  sockaddr_in place{AF_INET, htons(static_cast<std::uint16_t>(port)), {htonl(INADDR_LOOPBACK)}, {}};
  auto* address = reinterpret_cast<sockaddr*>(&place);
  socklen_t size = sizeof place;
  if (bind(listener_.get(), address, size) != 0 || listen(listener_.get(), 1) != 0 ||
      getsockname(listener_.get(), address, &size) != 0) {
    throw InputError(fmt::format("--gdb: cannot listen on 127.0.0.1:{}: {}", port, std::strerror(errno)));
  }
  port_ = ntohs(place.sin_port);
}

bool GdbLink::await(const Socket& socket) const {
  while (!give_up_()) {
    if (is_readable(socket.get(), 100)) return true;
  }
  return false;
}

std::optional<std::string> GdbLink::receive() {
  while (true) {
    // "$packet#cs". TCP has checked it, so the sum is not looked at.
    received_.erase(0, received_.find('$'));
    if (const std::size_t end = received_.find('#');
        end != std::string::npos && end + 3 <= received_.size()) {
      const std::string packet = received_.substr(1, end - 1);
      received_.erase(0, end + 3);
      listener_.reset(-1);
      ::send(connection_.get(), "+", 1, MSG_NOSIGNAL);
      return packet;
    }
    if (connection_.get() < 0 && listener_.get() >= 0 && await(listener_)) {
      connection_.reset(accept(listener_.get(), nullptr, nullptr));
    }
    if (connection_.get() < 0 || !await(connection_)) return std::nullopt;
    std::array<char, 4096> block{};
    const ssize_t length = recv(connection_.get(), block.data(), block.size(), 0);
    if (length > 0 && received_.size() < longest_packet) {
      received_.append(block.data(), length);
    } else {  // If it never spoke, it was only a probe of the port, and gdb may yet come
      connection_.reset(-1);
      received_.clear();
    }
  }
}

void GdbLink::send(const std::string& packet) {
  const std::string framed =
      fmt::format("${}#{:02x}", packet, std::accumulate(packet.begin(), packet.end(), 0U) % 256);
  ::send(connection_.get(), framed.data(), framed.size(), MSG_NOSIGNAL);
}

bool GdbLink::wants_attention() const {
  char byte = '+';
  while (byte == '+' && is_readable(connection_.get(), 0)) {
    if (recv(connection_.get(), &byte, 1, 0) <= 0) return true;
  }
  return byte != '+';
}

}  // namespace ccbsim::avr
