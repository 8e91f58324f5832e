#include "sim/replay/demo_server.hpp"

#include <algorithm>
#include <cstddef>
#include <mutex>
#include <stdexcept>
#include <string_view>
#include <utility>

#include <fmt/format.h>
#include <httplib.h>

#include "sim/replay/edits.hpp"
#include "sim/replay/page.hpp"

namespace gossipsim {
namespace {

constexpr const char* kLoopback = "127.0.0.1";

// Through a provider, which the library does not compress: on loopback that would only cost time.
void respond(httplib::Response& response, int status, const char* type, std::string body) {
  response.status = status;
  const std::size_t size = body.size();
  response.set_content_provider(
      size, type,
      [text = std::move(body)](std::size_t offset, std::size_t length, httplib::DataSink& sink) {
        const std::string_view part =
            std::string_view(text).substr(std::min(offset, text.size()), length);
        return !part.empty() && sink.write(part.data(), part.size());
      });
}

void refuse_request(httplib::Response& response, int status, const std::string& cause) {
  respond(response, status, "text/plain; charset=utf-8", cause + "\n");
}

// Host stops a foreign name that resolves to loopback, and Origin a foreign page.
bool is_from_own_page(const httplib::Request& request, int port) {
  const std::string host = request.get_header_value("Host");
  if (host != fmt::format("{}:{}", kLoopback, port) && host != fmt::format("localhost:{}", port))
    return false;
  return !request.has_header("Origin") || request.get_header_value("Origin") == "http://" + host;
}

// The body is read here, because the library's own limit does not cover chunks or compression.
void answer_edit(const LiveDemo& demo, const httplib::Request& request, httplib::Response& response,
                 const httplib::ContentReader& reader) {
  if (!request.get_header_value("Content-Type").starts_with("application/json"))
    return refuse_request(response, 415, "edits must be application/json");
  std::string edits;
  const bool is_whole = reader([&edits](const char* data, std::size_t size) {
    return edits.append(data, size).size() <= kMostEditBytes;
  });
  if (!is_whole) return refuse_request(response, 413, "the edits are too long");
  static std::mutex one_at_a_time;
  const std::lock_guard lock(one_at_a_time);
  try {
    respond(response, 200, "application/json", demo.rerun(edits));
  } catch (const InputError& error) {
    refuse_request(response, 400, error.what());
  }
}

}  // namespace

void serve_demo(const LiveDemo& demo, const std::filesystem::path& web, int port,
                const std::function<void(const std::string&)>& on_ready) {
  const std::string page = build_page(web, demo.rerun("{}"));
  httplib::Server server;
  // The default would let a second demo share the port.
  server.set_socket_options([](socket_t socket) {
    const int yes = 1;
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
  });
  server.set_tcp_nodelay(true);
  server.set_keep_alive_max_count(1);
  server.set_payload_max_length(kMostEditBytes);
  server.set_default_headers({{"X-Content-Type-Options", "nosniff"},
                              {"X-Frame-Options", "DENY"},
                              {"Cache-Control", "no-store"}});
  server.set_pre_routing_handler(
      [&port](const httplib::Request& request, httplib::Response& response) {
        const bool is_route = (request.method == "GET" && request.path == "/") ||
                              (request.method == "POST" && request.path == "/run");
        if (!is_from_own_page(request, port)) {
          refuse_request(response, 403, "this demo answers only its own page");
        } else if (!is_route) {
          refuse_request(response, 404, "not found");
        } else {
          return httplib::Server::HandlerResponse::Unhandled;
        }
        return httplib::Server::HandlerResponse::Handled;
      });
  server.Get("/", [&page](const httplib::Request&, httplib::Response& response) {
    respond(response, 200, "text/html; charset=utf-8", page);
  });
  server.Post("/run", [&demo](const httplib::Request& request, httplib::Response& response,
                              const httplib::ContentReader& reader) {
    answer_edit(demo, request, response, reader);
  });

  const int wanted = port;
  port = wanted == 0                              ? server.bind_to_any_port(kLoopback)
         : server.bind_to_port(kLoopback, wanted) ? wanted
                                                  : -1;
  if (port < 0)
    throw std::runtime_error(
        fmt::format("cannot listen on port {}; choose another with --port", wanted));
  on_ready(fmt::format("http://{}:{}/", kLoopback, port));
  server.listen_after_bind();
}

}  // namespace gossipsim
