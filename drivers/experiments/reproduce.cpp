// The command 'reproduce', which runs every experiment in turn, judges the paper's claims, and writes one page. Each
// experiment stores its runs in a subfolder, so an interrupted report resumes.
#include <algorithm>
#include <cstdint>
#include <string>
#include <vector>

#include "cli/console.h"
#include "eonsim/study/store.h"
#include "experiments/experiments.h"
#include "report/page.h"
#include "report/verdicts.h"

namespace eonsim {
namespace {

constexpr const char* kReportLead =
    "Róża Goścień's “Traffic-Aware Service Relocation in Cloud-Oriented Elastic Optical Networks” (2021, arXiv "
    "2105.07653) moves clients between data centres (DCs) to lower blocking. This page sets its claims against our "
    "runs. Blocking (bbp) is the share of the increases in traffic that is rejected, and a point is one percentage "
    "point of it. A policy such as h/rand joins a rule that picks two DCs (rb, tb or h) to a client rule, which "
    "picks whom to move. λ is the number of candidate paths for each pair of nodes.";

constexpr int kReportSeeds = 30;
constexpr int kQuickReportSeeds = 3;
constexpr int kProtocolSeeds = 200;
constexpr int kQuickProtocolSeeds = 10;

struct ReportPart {
  const char* name;
  Section (*make)(const Experiment&);
  int replications;
};

// The tuning itself has the paper's five seeds; its winners then get the full number.
std::vector<ReportPart> report_parts(int seeds, bool quick) {
  constexpr int kMostDcOutageSeeds = 10;
  // A bound takes hundreds of times as long as a run, and varies little between seeds.
  const int bound_seeds = quick ? 1 : 5;
  return {{"compare", compare_section, seeds},
          {"lambda", lambda_section, seeds},
          {"tune", tune_section, std::min(seeds, kPaperSeeds)},
          {"case-study", case_study_section, seeds},
          {"sensitivity", sensitivity_section, seeds},
          {"beyond", beyond_section, seeds},
          {"capacity", capacity_section, bound_seeds},
          {"link-outages", link_outages_section, seeds},
          {"dc-outages", dc_outages_section, std::min(seeds, kMostDcOutageSeeds)},
          {"model", model_section, 1}};
}

std::vector<std::string> caveats(const Session& session, std::uint64_t seeds) {
  std::vector<std::string> all = {
      cat("The sections below use ", seeds,
          " seeds, unless they say otherwise, and pair runs by seed. Where one of several is picked, such as one of 21 "
          "policies, its interval is "
          "widened by Bonferroni's rule. A spread between client rules is set against the 95th percentile of the "
          "spreads that shuffling the rules within each seed gives."),
      cat("The protocol is repeated with the paper's tuning table as it stands. If the paper tuned and compared on the "
          "same five seeds, its gains hold some more luck than is shown here. The claim about tuning is the mean gain "
          "of our own winners."),
      cat("The guard band and the rate resolution are not in the paper. They were calibrated on its claim about λ, so "
          "agreement on that claim confirms nothing."),
      cat("The cities' GDP and population are not the paper's, which does not list its values."),
      cat("A result that differs may come from these and other readings of what the paper leaves open, and not from a "
          "fault in the paper. The section on sensitivity shows how much they matter."),
      cat("A point of bbp is not 1% of the traffic, although the paper's 3.45 Tb/s takes it so. bbp counts only "
          "increases, and counts a rejected rate again in "
          "every iteration. So unserved, the share of all traffic that is not carried, is shown beside it.")};
  std::vector<std::string> changed;
  for (const auto& entry : session.flags()) changed.push_back("--" + entry.first);
  if (!changed.empty())
    all.insert(all.begin(),
               "This run sets " + join(changed, ", ") + ". The paper's figures hold for its own scenario only.");
  return all;
}

// Programs get one table, and people one for each question.
void print_claims(Preamble preamble, const Table& claims, const std::vector<Section>& verdicts,
                  const std::vector<std::string>& closing_notes) {
  if (!is_for_people(preamble.format)) {
    Printer(preamble, claims).finish();
    return;
  }
  for (const Section& section : verdicts) {
    if (&section != verdicts.data()) print("\n");
    Printer(preamble, section.tables[0])
        .finish(&section == &verdicts.back() ? section.notes + closing_notes : section.notes);
    preamble.title.clear();
  }
}

void run_reproduce(Session& session) {
  const Arguments& arguments = session.arguments();
  if (!arguments.has("out")) refuse_flag("out", "it names the folder for the report, and is needed");
  const std::string folder = arguments.text("out");
  Report report;
  report.title = "The paper's experiments, reproduced by eonsim";
  report.lead = kReportLead;
  report.quick = arguments.is_on("quick");
  const int seeds = report.quick ? kQuickReportSeeds : kReportSeeds;
  const FlowGrid usual(session.spec({}, seeds));
  check_scenario(session.setup(), usual.scenario({0, 0}));
  const Seeds trial =
      seeds_after(usual, arguments.number("protocol-seeds", report.quick ? kQuickProtocolSeeds : kProtocolSeeds,
                                          kPaperSeeds, kMostFreshSeeds));
  const auto lock = lock_folder(folder);

  std::vector<Claim> claims;
  std::vector<std::string> on_capacity;
  for (const auto& [name, make, replications] : report_parts(seeds, report.quick)) {
    session.progress().begin(name);
    ExecutionContext execution = session.execution().part(name);
    execution.command = name;  // so that the experiment's own command opens the same folder
    const Section& section = report.sections.emplace_back(make({.session = session,
                                                                .execution = execution,
                                                                .replications = replications,
                                                                .quick = report.quick,
                                                                .trial = trial}));
    claims.insert(claims.end(), section.claims.begin(), section.claims.end());
    if (make == capacity_section) on_capacity = section.notes;
  }
  for (const Section& section : report.sections) report.pictures.merge(save_section(section, folder));
  report.verdicts = verdict_sections(claims);
  Section outcome = {.title = "",
                     .scenario = (report.quick ? "Quick run, not to be quoted: " : "") + describe(usual),
                     .settings = usual.description()};
  outcome.tables = {claims_table(claims)};
  for (const Section& section : report.verdicts)
    outcome.figures.insert(outcome.figures.end(), section.figures.begin(), section.figures.end());
  report.pictures.merge(save_section(outcome, folder));
  report.caveats = caveats(session, usual.seeds());
  report.settings = usual.description();
  report.command_line = arguments.command_line;
  write_file(folder + "/report.html", html_of(report));
  print_claims(session.preamble(outcome.settings, outcome.scenario), outcome.tables[0], report.verdicts, on_capacity);
  tell("the report is " + folder + "/report.html");
}

}  // namespace

Command reproduce_command() {
  std::vector<FlagHelp> settings = scenario_flags();
  // Each experiment chooses its own policies.
  std::erase_if(settings, [](const FlagHelp& flag) { return flag.name == "policy"; });
  return {.name = "reproduce",
          .summary = "Run every experiment of the paper, and write a report on its claims",
          .example = "reproduce --quick --out report",
          .flags = {out_flag(),
                    with_default_value(
                        {"quick", "", "3 seeds, 10 for the protocol, and coarser grids", "false", FlagKind::kSwitch}),
                    replications_flag(kReportSeeds),
                    with_default_value({"fresh-seeds", "COUNT", "further seeds to run each winner of the tuning on",
                                        "30", FlagKind::kNumber}),
                    with_default_value({"protocol-seeds", "COUNT",
                                        "fresh seeds on which the paper's claims are tried; the case study takes half",
                                        "200", FlagKind::kNumber})},
          .settings = settings,
          .run = run_reproduce,
          .logs_progress = true,
          .chooses_algorithms = true};
}

}  // namespace eonsim
