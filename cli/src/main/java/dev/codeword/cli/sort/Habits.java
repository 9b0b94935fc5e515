package dev.codeword.cli.sort;

import dev.codeword.cli.command.Arguments;
import dev.codeword.cli.command.Usage;
import dev.codeword.cli.csv.CsvSettings;
import dev.codeword.cli.csv.GnuKey;
import dev.codeword.cli.io.CommandException;
import dev.codeword.cli.io.Console;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.apache.commons.cli.Option;

/** Meets what people type for GNU sort and means something else here, with our way to say it. */
final class Habits {
  static final Option STABLE = Usage.flag("-s --stable", "Changes nothing: all sorts are stable.");

  private static final Option SEPARATOR = Usage.option("-t --field-separator", "CHAR", "");
  private static final List<Option> ORDERS =
      List.of(
          Usage.flag("-n --numeric-sort", ""),
          Usage.flag("-g --general-numeric-sort", ""),
          Usage.flag("-f --ignore-case", ""),
          Usage.flag("-V --version-sort", ""),
          Usage.flag("-b --ignore-leading-blanks", ""));

  private Habits() {}

  static Arguments parse(String name, Usage usage, String[] words, Console console) {
    Arguments arguments;
    try {
      arguments = new Arguments(name, usage, words);
    } catch (CommandException e) {
      List<Option> wider = Usage.all(usage.options(), ORDERS, List.of(SEPARATOR));
      Arguments gnu = new Arguments(name, new Usage("", "", wider, ""), words);
      List<Option> foreign = wider.stream().skip(usage.options().size()).filter(gnu::has).toList();
      throw foreign.isEmpty()
          ? e
          : gnu.misuse("-" + foreign.getFirst().getOpt() + " is GNU sort's; say " + translate(gnu));
    }
    List<String> keys = arguments.values(CsvSettings.KEY);
    if (!keys.isEmpty()
        && !Order.isTable(arguments)
        && GnuKey.translate(keys.getFirst(), "").isPresent()) {
      throw arguments.misuse(
          "--key needs --format csv; for GNU sort's key, say " + translate(arguments));
    }
    if (arguments.has(Arguments.HELP) && !List.of(words).contains("--help")) {
      refuseHumanNumbers(arguments, console);
    }
    return arguments;
  }

  /**
   * Whoever gives rows with {@code -h} wants them sorted, and must not get the help instead. A
   * silent pipe may have a slow writer, or none: programs that start a command leave it open.
   */
  private static void refuseHumanNumbers(Arguments arguments, Console console) {
    String advice =
        "-h asks for help here, and does not sort sizes such as 2K; expand those with 'numfmt"
            + " --from=iec', and say --format csv --no-header --delimiter blanks -k 1:int";
    boolean sorts = !arguments.operands().isEmpty() || arguments.has(Order.REVERSE);
    Optional<Boolean> hasRows = sorts ? Optional.of(true) : console.hasInput();
    if (hasRows.isEmpty()) {
      console.say("note: standard input was not read; " + advice);
    } else if (hasRows.get()) {
      throw arguments.misuse(advice);
    }
  }

  private static String translate(Arguments gnu) {
    String letters =
        Usage.all(ORDERS, List.of(Order.REVERSE)).stream()
            .filter(gnu::has)
            .map(Option::getOpt)
            .collect(Collectors.joining());
    List<String> keys = gnu.values(CsvSettings.KEY);
    StringJoiner ours = new StringJoiner(" ");
    String delimiter = gnu.value(SEPARATOR).map(Habits::spell).orElse(null);
    if (!Order.isTable(gnu)) {
      // Without keys, the order is that of whole lines; a number is their first word.
      boolean wholeLines = delimiter == null && keys.isEmpty() && !letters.matches("[ng].*");
      ours.add("--format " + (wholeLines ? "tsv" : "csv") + " --no-header");
      delimiter = delimiter == null && !wholeLines ? "blanks" : delimiter;
    }
    if (delimiter != null) {
      ours.add("--delimiter " + delimiter);
    }
    for (String key : keys.isEmpty() ? List.of("1") : keys) {
      ours.add(GnuKey.translate(key, letters).orElse("-k " + key + GnuKey.suffix(letters)));
    }
    return ours + (letters.contains("b") ? " --trim" : "");
  }

  /** Returns a delimiter as it is typed in a shell. */
  private static String spell(String delimiter) {
    if (delimiter.equals("\t")) {
      return "tab";
    }
    return delimiter.matches("[,:/.]") ? delimiter : "'" + delimiter + "'";
  }
}
