// Runs gnuplot as a child process, without a shell. gnuplot ignores a failed write, so a picture comes back through a
// pipe and is written here.
#include "report/figure.h"

#include <absl/strings/str_replace.h>
#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <filesystem>
#include <mutex>
#include <optional>
#include <string_view>
#include <vector>

#include "cli/console.h"
#include "eonsim/formats/text/files.h"
#include "eonsim/support/error.h"

namespace eonsim {
namespace {

namespace fs = std::filesystem;

constexpr int kWidth = 720;
constexpr double kPixelsPerInch = 96;

// Okabe and Ito's colours, which colour-blind readers can tell apart; each has its own symbol too.
constexpr const char* kStyle = R"(set encoding utf8
set datafile separator ','
set datafile columnheaders
set style line 1 lc rgb '#0072b2' lw 2 pt 7 ps 0.6
set style line 2 lc rgb '#d55e00' lw 2 pt 5 ps 0.6
set style line 3 lc rgb '#009e73' lw 2 pt 9 ps 0.7
set style line 4 lc rgb '#cc79a7' lw 2 pt 13 ps 0.7
set style line 5 lc rgb '#e69f00' lw 2 pt 11 ps 0.7
set style line 6 lc rgb '#56b4e9' lw 2 pt 6 ps 0.7
set style line 7 lc rgb '#000000' lw 2 pt 4 ps 0.7
set border 3 lc rgb '#555555'
set tics nomirror out scale 0.5 textcolor rgb '#222222'
set grid lc rgb '#dddddd' dt solid lw 0.7
set xtics offset 0, 0.3
set xlabel offset 0, 0.6
set key samplen 2
)";

std::string terminal(const std::string& ending, int height) {
  if (ending == "pdf")
    return cat("pdfcairo size ", kWidth / kPixelsPerInch, ',', height / kPixelsPerInch,
               " font 'sans,13' linewidth 0.75 noenhanced");
  const std::string size = cat(" size ", kWidth, ',', height, " background '#ffffff' noenhanced");
  return ending == "png" ? "pngcairo font 'sans,13' fontscale 0.7" + size : "svg font 'Arial,13'" + size;
}

std::string drawing_of(const Figure& figure, const std::string& ending, const std::string& output) {
  return cat("\nreset\ndata = '", figure.name, ".csv'\nset terminal ", terminal(ending, figure.height), "\nset output",
             output, '\n', kStyle, figure.script, "\nunset multiplot\nunset output\n");
}

void save_sources(const Figure& figure, const std::string& folder, const std::vector<std::string>& endings) {
  make_folder(folder);
  write_file(cat(folder, '/', figure.name, ".csv"), figure.data.csv());
  std::string script = "# Run this with gnuplot, in the folder where it lies.\n";
  for (const std::string& ending : endings)
    script += drawing_of(figure, ending, cat(" '", figure.name, '.', ending, '\''));
  write_file(cat(folder, '/', figure.name, ".gp"), script);
}

std::string read_to_end(int descriptor) {
  std::string bytes;
  std::array<char, 4096> chunk{};
  while (true) {
    const ssize_t count = read(descriptor, chunk.data(), chunk.size());
    if (count <= 0) return bytes;
    bytes.append(chunk.data(), count);
  }
}

struct GnuplotRun {
  bool started;
  bool failed;
  std::string output;
};

// `script` and `log` are names within the folder. The log gets gnuplot's messages.
GnuplotRun run_gnuplot(const std::string& folder, std::string script, const std::string& log) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail("cannot make a pipe for gnuplot");
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, folder.c_str());
  posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, log.c_str(), O_WRONLY, 0);
  posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
  std::string program = "gnuplot";
  std::string no_settings = "--default-settings";
  const std::array<char*, 4> words = {program.data(), no_settings.data(), script.data(), nullptr};
  pid_t child = 0;
  const bool started = posix_spawnp(&child, program.c_str(), &actions, nullptr, words.data(), environ) == 0;
  posix_spawn_file_actions_destroy(&actions);
  close(ends[1]);
  std::string output = read_to_end(ends[0]);
  close(ends[0]);
  int status = 0;
  const bool failed = started && (waitpid(child, &status, 0) < 0 || status != 0);
  return {.started = started, .failed = failed, .output = std::move(output)};
}

// Returns the picture, or nothing if gnuplot is missing or fails. The log is kept only after a failure.
std::optional<std::string> draw(const Figure& figure, const std::string& folder, const std::string& ending) {
  const std::string script = figure.name + ".piped.gp";
  const std::string log = figure.name + ".log";
  write_file(cat(folder, '/', script), drawing_of(figure, ending, ""));
  write_file(cat(folder, '/', log), "");
  GnuplotRun run = run_gnuplot(folder, script, log);
  fs::remove(fs::path(folder) / script);
  if (run.failed) {
    tell(cat("gnuplot could not draw ", folder, '/', figure.name, ".gp; see ", log, " beside it"));
    return std::nullopt;
  }
  fs::remove(fs::path(folder) / log);
  if (run.started) return std::move(run.output);
  static std::once_flag told;
  std::call_once(told, [] {
    tell(
        "no figures are drawn, as gnuplot is not installed. Install it (Debian: apt-get install gnuplot-nox) and "
        "repeat the command");
  });
  return std::nullopt;
}

}  // namespace

// Between single quotes gnuplot knows no escape, backquote or macro. It misreads a doubled quote at a string's
// start, so an apostrophe is joined in as a string of its own.
std::string gnuplot_text(std::string_view text) {
  std::string quoted = "'";
  for (const char c : text) {
    if (c == '\'') {
      quoted += R"('."\047".')";
    } else {
      const bool is_control = static_cast<unsigned char>(c) < ' ';
      quoted += is_control ? ' ' : c;
    }
  }
  return quoted + "'";
}

std::string gnuplot_tic(const std::string& text) { return gnuplot_text(absl::StrReplaceAll(text, {{"%", "%%"}})); }

std::string curve_style(int curve) {
  constexpr int kDashTypes = 5;
  return cat(" ls ", curve % kLineStyles + 1, " dt ", curve / kLineStyles % kDashTypes + 1);
}

bool save_figure(const Figure& figure, const std::string& folder) {
  const std::vector<std::string> endings = {"svg", "pdf"};
  save_sources(figure, folder, endings);
  // An older picture must not pass for one of the new data.
  for (const std::string& ending : endings) fs::remove(cat(folder, '/', figure.name, '.', ending));
  for (const std::string& ending : endings) {
    const auto picture = draw(figure, folder, ending);
    if (!picture) return false;
    write_file(cat(folder, '/', figure.name, '.', ending), *picture);
  }
  return true;
}

std::string picture_format(const std::string& path, std::string_view flag) {
  std::string ending = lower(fs::path(path).extension().string()).erase(0, 1);
  if (ending != "svg" && ending != "pdf" && ending != "png")
    refuse_flag(flag, quote(path), " does not end in .svg, .pdf or .png");
  return ending;
}

void draw_to_file(const Figure& figure, const std::string& path, std::string_view flag) {
  const std::string ending = picture_format(path, flag);
  std::string scratch = fs::temp_directory_path() / "eonsim-XXXXXX";
  if (mkdtemp(scratch.data()) == nullptr) fail("cannot make a folder in ", fs::temp_directory_path());
  save_sources(figure, scratch, {ending});
  const auto picture = draw(figure, scratch, ending);
  if (!picture) fail(flag, ": ", path, " was not drawn; its script and data are in ", scratch);
  fs::remove_all(scratch);
  write_file(path, *picture);
}

}  // namespace eonsim
