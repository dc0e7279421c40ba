// All writing to standard output and error, so that results, notices and the progress line never mix.
#pragma once

#include <string>
#include <string_view>

namespace eonsim {

// Opens /dev/null for each standard stream that is closed. Otherwise the next file to be opened would get the stream's
// descriptor, and with it the text that is meant for the stream.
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
