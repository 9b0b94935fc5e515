package dev.codeword.cli.csv;

import dev.codeword.cli.format.RowReader;
import dev.codeword.cli.io.Words;
import dev.codeword.cli.table.Header;
import dev.codeword.cli.table.Printer;
import dev.codeword.cli.table.Records;
import dev.codeword.cli.table.Table;
import dev.codeword.cursor.RowSink;
import dev.codeword.key.KeyEncoder;
import java.util.Arrays;
import java.util.regex.Pattern;

/** Turns the records of a table, or of a part of one, into rows. */
final class TableReader implements RowReader {
  private static final Pattern TOTAL = Pattern.compile("(?i)(grand )?(totals?|sum):?");
  private static final Pattern HALF_QUOTED = Pattern.compile("(?s)\"|\".*[^\"]|[^\"].*\"");

  private final Table table;
  private final Records record;
  private final Columns columns;
  private final int width;
  private final Printer printer;
  private final Findings.Part findings;
  private final Runnable atEnd;
  private final KeyCell[] keyCells;
  private final KeyEncoder key;

  /** Whether the table is on a record that is yet to be read, as it is if there is no header. */
  private boolean pending;

  /**
   * Takes over a table.
   *
   * @param atEnd runs once all records are read
   */
  TableReader(
      Table table, Columns columns, Printer printer, Findings.Part findings, Runnable atEnd) {
    this.table = table;
    this.columns = columns;
    this.printer = printer;
    this.findings = findings;
    this.atEnd = atEnd;
    record = table.record();
    width = columns.header.width();
    pending = !columns.settings.given.header() && record.count() > 0;
    keyCells = new KeyCell[columns.keys.size()];
    Arrays.setAll(
        keyCells,
        place ->
            columns.keys.get(place).type().isText()
                ? new TextCell(table, columns, place, findings)
                : new TypedCell(table, columns, place));
    key = new KeyEncoder(columns.schema());
  }

  /** Returns whether the current record has a number or a date where a key wants one. */
  boolean isOnValues() {
    return Arrays.stream(keyCells).anyMatch(each -> each instanceof TypedCell t && t.isValue());
  }

  @Override
  public boolean read(RowSink sink) {
    if (!next()) {
      return false;
    }
    key.reset();
    for (KeyCell keyCell : keyCells) {
      keyCell.put(key);
    }
    printer.print();
    sink.add(key.array(), 0, key.length(), printer.array(), printer.offset(), printer.length());
    return true;
  }

  private boolean next() {
    while (pending || table.next()) {
      pending = false;
      boolean usual = record.count() == width && !record.isBlank() && !table.isOnLastLine();
      if (usual || admitUnusual()) {
        return true;
      }
    }
    findings.finish(record.line() - 1);
    atEnd.run();
    return false;
  }

  private boolean admitUnusual() {
    if (record.isBlank()) {
      // Empty lines at the end are no rows to anybody.
      boolean isRow = !(record.isEmptyLine() && table.isOnLastLine());
      if (isRow && !columns.settings.keepsBlankRows) {
        findings.describe(Finding.BLANK_ROW, record.line(), "");
      }
      return isRow && columns.settings.keepsBlankRows;
    }
    if (record.count() < columns.header.fullWidth()) {
      refuseTornCell();
      noteWidth(Finding.SHORT_ROW);
    } else if (record.count() > width && record.usedCount() > width) {
      refuseTornCell();
      admitLongRow();
    }
    if (table.isOnLastLine() && columns.settings.given.footerLines() == 0 && isTotal()) {
      findings.describe(Finding.TOTAL, record.line(), "");
    }
    return true;
  }

  /** Spreadsheets put a cell with a tab or a line break in quotes, which a TSV is without. */
  private void refuseTornCell() {
    if (columns.settings.assumesNoQuotes
        && Header.of(record).names().stream().anyMatch(HALF_QUOTED.asMatchPredicate())) {
      throw table.failure(
          widths()
              + ", and a cell has a quote at one end; give --quote '\"' if quotes hold tabs or"
              + " line breaks, or else --quote none");
    }
  }

  /** Where a header sets the width, a further cell tells of a lost quote. */
  private void admitLongRow() {
    boolean ragged = !columns.settings.given.header() || table.layout().dialect().isBlanks();
    if (!ragged || columns.settings.keys.isEmpty()) {
      throw table.failure(
          "%s, delimited by '%s'; check its quotes, --delimiter, --title-lines and --footer-lines"
              .formatted(widths(), table.layout().dialect().delimiter()));
    }
    noteWidth(Finding.LONG_ROW);
  }

  private void noteWidth(Finding finding) {
    if (!findings.countAgain(finding)) {
      findings.describe(finding, record.line(), widths());
    }
  }

  private String widths() {
    return " has %s, but the table has %s"
        .formatted(Words.count(record.count(), "cell"), Words.count(width, "column"));
  }

  private boolean isTotal() {
    Header cells = Header.of(record);
    return width > 1
        && cells.names().stream()
            .dropWhile(String::isEmpty)
            .limit(1)
            .anyMatch(TOTAL.asMatchPredicate());
  }

  @Override
  public long rowBytes() {
    return 2L * printer.length();
  }

  @Override
  public String position() {
    return table.position();
  }

  @Override
  public void close() {
    table.close();
  }
}
