// The views that Python's algorithms are given. The kernel's objects live only for a call, but Python may keep a view
// for ever. So each view holds a weak pointer to a token, and raises an error once that has expired.
#pragma once

#include <memory>
#include <thread>
#include <utility>

#include "eonsim/plugins.h"
#include "eonsim/support/error.h"

namespace eonsim {

// A reference that checks its token at each use. The GIL guards it.
template <class Object>
class BorrowedRef {
 public:
  BorrowedRef(Object& object, std::weak_ptr<const std::thread::id> token)
      : object_(&object), token_(std::move(token)) {}

  Object& operator*() const {
    const auto thread = token_.lock();
    if (!thread) fail("this view has expired: it is valid only until its callback returns, or its run moves on");
    if (*thread != std::thread::id() && *thread != std::this_thread::get_id())
      fail("a callback's view is valid only on the callback's own thread");
    return *object_;
  }
  Object* operator->() const { return &**this; }
  const std::weak_ptr<const std::thread::id>& token() const { return token_; }

 private:
  Object* object_;
  std::weak_ptr<const std::thread::id> token_;
};

// Borrowed references are valid for as long as their token lives. It holds the id of the one thread that may use them,
// or the default id if any thread may.
using LifetimeToken = std::shared_ptr<const std::thread::id>;
inline LifetimeToken token_of_callback() { return std::make_shared<const std::thread::id>(std::this_thread::get_id()); }

struct RoutesView {
  RoutesView(const Routes& routes, std::weak_ptr<const std::thread::id> token) : own(routes), token(std::move(token)) {}
  const Routes* operator->() const { return &*BorrowedRef(own, token); }

  Routes own;
  std::weak_ptr<const std::thread::id> token;
};

struct RequestView : RoutesView {
  RequestView(const Request& request, const LifetimeToken& token) : RoutesView(request, token), own_request(request) {}
  const Request& request() const { return *BorrowedRef(own_request, token); }

  Request own_request;
};

struct ConnectionView : RoutesView {
  ConnectionView(Connection& pair, const LifetimeToken& token) : RoutesView(pair, token), pair(pair, token) {}

  BorrowedRef<Connection> pair;
};

// The state of one call of an allocator's `tidy` or `conclude`. It keeps at most one pair open, and closes it before
// the kernel goes on.
struct TidyState {
  const Connections& all;
  std::unique_ptr<Connection> open = {};
  LifetimeToken token_of_open = {};
};

using SituationView = BorrowedRef<const Situation>;
using ConnectionsView = BorrowedRef<TidyState>;

}  // namespace eonsim
