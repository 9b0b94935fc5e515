package dev.codeword.cli.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What the first rows of a file look like in one dialect.
 *
 * @param titleLines the lines above the table
 * @param named whether the table's first row has all the names that the keys use
 * @param rows the table's first rows, without the blank ones
 * @param fit the part of the rows that are as wide as the first; a shorter one counts half
 */
record Candidate(Dialect dialect, int titleLines, boolean named, List<Header> rows, double fit) {
  static final Comparator<Candidate> BY_MERIT =
      Comparator.comparing(Candidate::named)
          .thenComparing(Candidate::isWide)
          .thenComparingDouble(Candidate::fit);

  private static final int MAX_ROWS = 200;
  private static final int MAX_TITLE_ROWS = 20;

  /** Enough for the rows, unless their cells have many lines. */
  private static final int MAX_LINES = 2000;

  private static final Pattern NUMBER = Pattern.compile("[-+]?[\\d.,]+");
  private static final Pattern NUMBER_OR_DATE = Pattern.compile("[-+]?\\.?\\d[-+\\d.,:/TZ ]*");

  /** Finds the table below any comments. The last of them may be its header. */
  static Candidate of(List<String> lines, Dialect dialect, Given given) {
    Candidate whole = below(0, lines, dialect, given);
    int comments = given.titleLines() == null ? Comments.count(lines) : 0;
    if (comments == 0 || (whole.named && whole.fit == 1)) {
      return whole;
    }
    Candidate table = below(comments, lines, dialect, given);
    if (table.named || table.rows.isEmpty()) {
      return table.named ? table : whole;
    }
    String line = lines.get(whole.titleLines);
    boolean remark = Comments.isUsual(line) && table.isProse(line, lines.get(table.titleLines));
    boolean untitled = lines.stream().limit(whole.titleLines).allMatch(String::isBlank);
    boolean allRows = whole.fit == 1 && comments < MAX_ROWS && untitled && !remark;
    return allRows ? whole : table.adopt(lines, comments, given);
  }

  /** Returns this table with those of the comments above it that are shaped like its rows. */
  private Candidate adopt(List<String> lines, int comments, Given given) {
    String firstRow = lines.get(titleLines);
    boolean lacksHeader = given.header() && !dialect.isBlanks() && hasNumber(rows.getFirst());
    int first = comments;
    while (first > 0
        && isWideEnough(lines.get(first - 1))
        && ((lacksHeader && first == comments) || !isProse(lines.get(first - 1), firstRow))) {
      first--;
    }
    // Where no header is wanted, one among the comments is no data.
    while (first > 0 && first < comments && !given.header() && !isData(lines.get(first))) {
      first++;
    }
    return first == comments ? this : below(first, lines, dialect, given);
  }

  /** Returns whether a marked line has a number, as the table's rows do. */
  private boolean isData(String line) {
    return !Comments.isClear(line)
        && hasNumber(rows.getFirst())
        && rowOf(line).stream().anyMatch(Candidate::hasNumber);
  }

  private Optional<Header> rowOf(String line) {
    List<Header> row = new ArrayList<>();
    read(Records.of(line, dialect), row, new ArrayList<>());
    return row.stream().findFirst();
  }

  private boolean isWideEnough(String line) {
    int width = rowOf(line).map(Header::width).orElse(0);
    return isWide() ? width >= Math.max(2, usualWidth(rows)) : width == 1;
  }

  /** A sentence has a space after each comma. */
  private boolean isProse(String line, String firstRow) {
    String spaced = dialect.delimiter() + " ";
    return (dialect.isBlanks() || !isWide())
        ? Comments.isClear(line)
        : line.contains(spaced) && !firstRow.contains(spaced);
  }

  /** Finds the table in the lines below the first {@code skipped}. */
  private static Candidate below(int skipped, List<String> lines, Dialect dialect, Given given) {
    List<String> text = lines.subList(skipped, Math.min(lines.size(), skipped + MAX_LINES));
    List<Header> rows = new ArrayList<>();
    List<Integer> starts = new ArrayList<>();
    int faults = read(Records.of(String.join("\n", text), dialect), rows, starts) ? 0 : 1;
    if (rows.isEmpty()) {
      return new Candidate(dialect, skipped, false, rows, 0);
    }
    List<String> names = given.names();
    Predicate<Header> named = row -> !names.isEmpty() && names.stream().allMatch(row::has);
    int top = given.header() && given.titleLines() == null ? header(rows, named) : 0;
    Header header = rows.get(top);
    List<Header> table = rows.subList(top, rows.size());
    double fitting = table.stream().mapToDouble(row -> fit(row, header)).sum();
    return new Candidate(
        dialect,
        skipped + starts.get(top),
        named.test(header),
        table,
        fitting / (table.size() + faults));
  }

  /** Adds rows and the number of lines above each, and returns false if it meets a fault. */
  private static boolean read(Records records, List<Header> rows, List<Integer> starts) {
    try {
      while (rows.size() < MAX_ROWS) {
        if (!records.next()) {
          return records.position() == records.end();
        } else if (!records.isBlank()) {
          rows.add(Header.of(records));
          starts.add((int) records.line() - 1);
        }
      }
      return true;
    } catch (MalformedException e) {
      return false;
    }
  }

  private static double fit(Header row, Header header) {
    if (row.usedWidth() > header.width()) {
      return 0;
    }
    return row.width() >= header.fullWidth() ? 1 : row.width() > 1 ? 0.5 : 0;
  }

  /**
   * Finds the first row with the keys' names, preferring one as wide as the table to a title that
   * happens to be such a name. Without names, a first row that is clearly narrower than the table
   * is a title, provided that a row without numbers follows to be the header.
   */
  private static int header(List<Header> rows, Predicate<Header> named) {
    int width = usualWidth(rows);
    Predicate<Header> broad =
        row ->
            row.names().getFirst().isEmpty()
                ? filled(row) > 1 || width <= 2
                : row.width() >= width && 2 * filled(row) > width;
    int found = find(rows, named.and(broad));
    found = found < 0 ? find(rows, named) : found;
    if (found >= 0) {
      return found;
    }
    found = find(rows, broad);
    return found < 0 || hasNumber(rows.get(found)) ? 0 : found;
  }

  /** Returns the index of the first row near the top that passes a test, or -1. */
  private static int find(List<Header> rows, Predicate<Header> test) {
    for (int i = 0; i < Math.min(rows.size(), MAX_TITLE_ROWS); i++) {
      if (test.test(rows.get(i))) {
        return i;
      }
    }
    return -1;
  }

  private static long filled(Header row) {
    return row.names().stream().filter(cell -> !cell.isEmpty()).count();
  }

  private static boolean hasNumber(Header row) {
    return row.names().stream().anyMatch(cell -> NUMBER.matcher(cell).matches());
  }

  /** Returns the width that most rows use; of two as frequent, the greater. */
  private static int usualWidth(List<Header> rows) {
    int[] widths = rows.stream().mapToInt(Header::usedWidth).sorted().toArray();
    int usual = 0;
    for (int from = 0, to = 1, most = 0; to <= widths.length; to++) {
      from = widths[to - 1] == widths[from] ? from : to - 1;
      if (to - from >= most) {
        most = to - from;
        usual = widths[from];
      }
    }
    return usual;
  }

  boolean isWide() {
    return !rows.isEmpty() && rows.getFirst().width() > 1;
  }

  /** Returns the number of columns, where no header tells it. */
  int width() {
    int used = rows.stream().mapToInt(Header::usedWidth).max().orElse(0);
    return rows.isEmpty() ? 0 : Math.max(used, rows.getFirst().width());
  }

  /** Returns whether the first row has numbers or dates wherever the second has, and has some. */
  boolean startsWithData() {
    if (rows.size() < 2) {
      return false;
    }
    List<String> first = rows.get(0).names();
    List<String> second = rows.get(1).names();
    List<String> above =
        IntStream.range(0, Math.min(first.size(), second.size()))
            .filter(i -> NUMBER_OR_DATE.matcher(second.get(i)).matches())
            .mapToObj(first::get)
            .filter(cell -> !cell.isEmpty())
            .toList();
    return !above.isEmpty() && above.stream().allMatch(NUMBER_OR_DATE.asMatchPredicate());
  }
}
