// All writing to standard output and error, so that results, notices and the progress line never mix.
#pragma once

#include <string>
#include <string_view>

namespace eonsim {

// A closed standard stream would give its number to the next file that is opened, and its text with it.
void reserve_standard_streams();

// Both throw if standard output cannot be written.
void print(std::string_view text);
void close_output();

// A line on standard error, after the program's name.
void tell(std::string_view message);
// A line on a terminal that the next one replaces, and any other output removes.
void show_status(std::string_view text);

// Ctrl-C and SIGTERM then print this message and kill the process at once. Stored results survive that by design.
void on_interrupt(const std::string& message);

}  // namespace eonsim
