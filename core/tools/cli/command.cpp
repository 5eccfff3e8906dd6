#include "command.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/program_options/options_description.hpp>
#include <boost/program_options/parsers.hpp>
#include <charconv>
#include <cmath>
#include <sstream>
#include <tuple>

#include "input/error.hpp"

namespace mingle::cli {
namespace {

namespace po = boost::program_options;

std::vector<Command>& registered() {
  static std::vector<Command> list;
  return list;
}

po::options_description describe_flags(const Command& command) {
  po::options_description description("Flags", 100);
  for (const Flag& flag : command.flags) {
    if (flag.value == nullptr) {
      description.add_options()(flag.name, flag.help);
    } else {
      description.add_options()(flag.name, po::value<std::string>()->value_name(flag.value),
                                flag.help);
    }
  }
  description.add_options()("help,h", "show this text");
  return description;
}

std::vector<po::option> tokenise(const Command& command, const std::vector<std::string>& words) {
  try {
    // An abbreviation that works today would break when a flag is added.
    const int style = po::command_line_style::unix_style ^ po::command_line_style::allow_guessing;
    const po::options_description description = describe_flags(command);
    return po::command_line_parser(words).options(description).style(style).run().options;
  } catch (const po::unknown_option& unknown) {
    std::vector<std::string> known;
    known.reserve(command.flags.size());
    for (const Flag& flag : command.flags) known.push_back(fmt::format("--{}", flag.name));
    const std::string name = unknown.get_option_name();
    const std::string hint = name == "--prices"
                                 ? "; an answer always shows the prices that can be found"
                                 : input::suggestion(name.substr(0, name.find('=')), known);
    throw input::InputError(fmt::format("{} has no flag {}{}", command.name, name, hint));
  } catch (const po::invalid_command_line_syntax& error) {
    for (const Flag& flag : command.flags) {
      if (flag.value == nullptr || error.get_option_name() != std::string("--") + flag.name)
        continue;
      throw input::InputError(
          fmt::format("--{0} needs a value, as in --{0} {1}", flag.name, flag.value));
    }
    throw input::InputError(error.what());
  } catch (const po::error& error) {
    throw input::InputError(error.what());
  }
}

void check_operands(const Command& command, const CommandLine& line) {
  size_t least = 0, most = 0;
  std::istringstream names(command.operands);
  for (std::string name; names >> name; ++most) least += name.starts_with('[') ? 0 : 1;
  const std::string usage =
      fmt::format("usage: mingle {} {} [FLAGS]", command.name, command.operands);
  if (line.operands.size() < least) {
    // A flag that lacks its number has taken the argument for it, and then says so.
    for (const Flag& flag : command.flags) {
      if (flag.value != nullptr && flag.value == std::string_view("N"))
        std::ignore = line.whole(flag.name, 0);
    }
    throw input::InputError("an argument is missing; " + usage);
  }
  if (line.operands.size() <= most) return;
  throw input::InputError(
      fmt::format("\"{}\" is one argument too many; {}", line.operands[most], usage));
}

template <class Number>
std::optional<Number> read_number(std::string_view text) {
  if (text.starts_with('+')) text.remove_prefix(1);
  Number number{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}

}  // namespace

std::vector<std::string> CommandLine::all(const std::string& flag) const {
  return has(flag) ? flags.at(flag) : std::vector<std::string>();
}

std::optional<std::string> CommandLine::text(const std::string& flag) const {
  return has(flag) ? std::optional(flags.at(flag).back()) : std::nullopt;
}

std::optional<double> CommandLine::real(const std::string& flag, double least) const {
  const std::optional<std::string> given = text(flag);
  if (!given) return std::nullopt;
  const std::optional<double> number = read_number<double>(*given);
  if (number && std::isfinite(*number) && *number >= least) return number;
  throw input::InputError(
      fmt::format("--{} must be a number{}, not \"{}\"", flag,
                  std::isfinite(least) ? fmt::format(" of at least {}", least) : "", *given));
}

std::optional<uint64_t> CommandLine::whole(const std::string& flag, uint64_t least,
                                           uint64_t most) const {
  const std::optional<std::string> given = text(flag);
  if (!given) return std::nullopt;
  std::optional<uint64_t> number = read_number<uint64_t>(*given);
  const double scientific = read_number<double>(*given).value_or(-1);
  if (!number && scientific >= 0 && scientific < 0x1p63 && scientific == std::floor(scientific)) {
    number = static_cast<uint64_t>(scientific);
  }
  if (number && *number >= least && *number <= most) return number;
  throw input::InputError(fmt::format("--{} must be a whole number {}, not \"{}\"", flag,
                                      most == UINT64_MAX
                                          ? fmt::format("of at least {}", least)
                                          : fmt::format("from {} to {}", least, most),
                                      *given));
}

Registration::Registration(Command command) {
  const auto place = std::ranges::upper_bound(registered(), command.order, {}, &Command::order);
  registered().insert(place, std::move(command));
}

const std::vector<Command>& commands() { return registered(); }

CommandLine parse(const Command& command, const std::vector<std::string>& words) {
  CommandLine line;
  for (const po::option& option : tokenise(command, words)) {
    const std::string value = option.value.empty() ? "" : option.value[0];
    (option.position_key >= 0 ? line.operands : line.flags[option.string_key]).push_back(value);
  }
  if (!line.has("help")) check_operands(command, line);
  return line;
}

std::string help(const Command& command) {
  std::ostringstream text;
  text << "Usage: mingle " << command.name << ' ' << command.operands << " [FLAGS]\n\n"
       << command.summary << "\n\n"
       << describe_flags(command);
  return text.str();
}

}  // namespace mingle::cli
