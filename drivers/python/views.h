// What Python's algorithms are shown. The kernel's objects live only for a call, but Python may keep these for ever.
#pragma once

#include <memory>
#include <thread>
#include <utility>

#include "eonsim/plugins.h"
#include "eonsim/support/error.h"

namespace eonsim {

// A pointer that the lender can take back. The GIL guards it.
template <class Object>
class Loan {
 public:
  Loan(Object& object, std::weak_ptr<const std::thread::id> term) : object_(&object), term_(std::move(term)) {}

  Object& operator*() const {
    const auto thread = term_.lock();
    if (!thread) fail("this view has expired: it is valid only until its callback returns, or its run moves on");
    if (*thread != std::thread::id() && *thread != std::this_thread::get_id())
      fail("a callback's view is valid only on the callback's own thread");
    return *object_;
  }
  Object* operator->() const { return &**this; }
  const std::weak_ptr<const std::thread::id>& term() const { return term_; }

 private:
  Object* object_;
  std::weak_ptr<const std::thread::id> term_;
};

// Loans last for as long as this does. It names the one thread that may use them, or none for any.
using Term = std::shared_ptr<const std::thread::id>;
inline Term term_of_callback() { return std::make_shared<const std::thread::id>(std::this_thread::get_id()); }

struct RoutesView {
  RoutesView(const Routes& routes, std::weak_ptr<const std::thread::id> term) : own(routes), term(std::move(term)) {}
  const Routes* operator->() const { return &*Loan(own, term); }

  Routes own;
  std::weak_ptr<const std::thread::id> term;
};

struct RequestView : RoutesView {
  RequestView(const Request& request, const Term& term) : RoutesView(request, term), own_request(request) {}
  const Request& request() const { return *Loan(own_request, term); }

  Request own_request;
};

struct ConnectionView : RoutesView {
  ConnectionView(Connection& pair, const Term& term) : RoutesView(pair, term), pair(pair, term) {}

  Loan<Connection> pair;
};

// Keeps at most one pair open, and closes it before the kernel goes on.
struct Housekeeping {
  const Connections& all;
  std::unique_ptr<Connection> open = {};
  Term term_of_open = {};
};

using SituationView = Loan<const Situation>;
using ConnectionsView = Loan<Housekeeping>;

}  // namespace eonsim
