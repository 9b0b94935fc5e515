package dev.codeword.cli.csv;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.codeword.cli.format.Format;
import dev.codeword.cli.format.RowReader;
import dev.codeword.cli.io.Input;
import dev.codeword.cli.io.Notes;
import dev.codeword.cli.io.OutputBuffer;
import dev.codeword.cli.io.Words;
import dev.codeword.cli.table.Decoder;
import dev.codeword.cli.table.Header;
import dev.codeword.cli.table.Layout;
import dev.codeword.cli.table.Printer;
import dev.codeword.cli.table.Table;
import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSink;
import dev.codeword.memory.MemoryBudget;
import java.io.ByteArrayOutputStream;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Delimited text. A row's payload is its record as it will be written, in the manner of the first
 * input that has a table: with its encoding, delimiter and line ends, below its title and header.
 */
public final class Csv implements Format {
  /** The input that sets the manner, and what follows from it for all. */
  record Model(
      String name,
      Header header,
      Layout layout,
      Charset charset,
      List<Key> keys,
      List<Units> units) {}

  private final CsvSettings settings;
  private final MemoryBudget budget;
  private final Notes notes;
  private final boolean severalInputs;
  private @Nullable Model model;

  /** What is written before the rows. */
  private final ByteArrayOutputStream top = new ByteArrayOutputStream();

  /** What is written after them, in the order of the inputs. */
  private final Map<Input, byte[]> footers = Collections.synchronizedMap(new LinkedHashMap<>());

  public Csv(CsvSettings settings, int inputs, MemoryBudget budget, Notes notes) {
    this.settings = settings;
    this.budget = budget;
    this.notes = notes;
    severalInputs = inputs > 1;
  }

  @Override
  public RowReader open(Input input, int bufferBytes) {
    return open(input, bufferBytes, 1).getFirst();
  }

  @Override
  public List<RowReader> open(Input input, int bufferBytes, int parts) {
    Table table = new Table(input, settings.given, budget, bufferBytes);
    List<Table> tables = new ArrayList<>(List.of(table));
    try {
      if (!findFirstRecord(table)) {
        keepTitleAndFooter(table, input);
        return List.of(new NoRows(table));
      }
      Model manner = model == null ? adopt(table) : model;
      if (!table.layout().title().lines().toList().equals(manner.layout.title().lines().toList())) {
        noteLeftOut(table, table.layout().title());
      }
      Columns columns = new Columns(table, headerLike(manner, table), manner, settings);
      tables.addAll(table.cut(parts, columns.header.width()));
      footers.put(input, new byte[0]);
      Findings findings = new Findings(input.name(), notes);
      List<TableReader> readers = new ArrayList<>();
      for (Table part : tables) {
        Printer printer = new Printer(part, manner.layout, manner.charset);
        boolean last = readers.size() == tables.size() - 1;
        Runnable atEnd = () -> finish(part, last ? input : null, manner.layout, manner.charset);
        readers.add(new TableReader(part, columns, printer, findings.addPart(), atEnd));
      }
      noteGuesses(table, readers.getFirst());
      return List.copyOf(readers);
    } catch (RuntimeException e) {
      tables.forEach(Table::close);
      throw e;
    }
  }

  /** Blank rows are left to the reader, unless they come before a header or are all that shows. */
  private boolean findFirstRecord(Table table) {
    boolean headless = !settings.given.header() && table.layout().width() > 0;
    while (table.next()) {
      if (headless || !table.record().isBlank()) {
        return true;
      }
    }
    return false;
  }

  private Header header(Table table) {
    int width = table.layout().width();
    return settings.given.header()
        ? Header.of(table.record())
        : Header.unnamed(width > 0 ? width : table.record().count());
  }

  private Header headerLike(Model manner, Table table) {
    Header header = header(table);
    if (header.isLike(manner.header)) {
      return header;
    } else if (!settings.given.header() && !settings.keys.isEmpty()) {
      return manner.header;
    }
    throw table.failure(": " + header.contrast(manner.header, manner.name));
  }

  private Model adopt(Table table) {
    Charset own = table.decoder().charset();
    // How far the decoder has read depends on the budget, and the output must not.
    boolean open =
        own.equals(US_ASCII) || (table.decoder().isGuessed() && table.layout().isAscii());
    Charset charset = severalInputs && open ? UTF_8 : own;
    Printer printer = new Printer(table, table.layout(), charset);
    printTitle(table, printer);
    if (settings.given.header()) {
      printer.print();
      top.write(printer.array(), printer.offset(), printer.length());
    }
    Header header = header(table);
    List<Key> keys = settings.keys.isEmpty() ? everyColumn(header) : settings.keys;
    List<Units> units = keys.stream().map(_ -> new Units(notes)).toList();
    model = new Model(table.name(), header, table.layout(), charset, keys, units);
    return model;
  }

  private void printTitle(Table table, Printer printer) {
    String mark = table.decoder().isMarked() ? String.valueOf(Decoder.BYTE_ORDER_MARK) : "";
    top.writeBytes(printer.print(mark + table.layout().title()));
  }

  /** A file without rows sets no manner, so among several it has no say in the output. */
  private void keepTitleAndFooter(Table table, Input input) {
    String lines = table.layout().title() + table.footer();
    if (severalInputs) {
      noteLeftOut(table, lines);
    } else if (!lines.isBlank()) {
      Charset charset = table.decoder().charset();
      printTitle(table, new Printer(table, table.layout(), charset));
      finish(table, input, table.layout(), charset);
    }
  }

  private void noteLeftOut(Table table, String lines) {
    if (!lines.isBlank()) {
      notes.add(
          "left out",
          "lines of %s that are no rows are left out, such as %s; --title-lines says where its table starts"
              .formatted(
                  table.name(), Words.quote(lines.strip().lines().findFirst().orElseThrow())));
    }
  }

  private List<Key> everyColumn(Header header) {
    return IntStream.rangeClosed(1, header.width())
        .mapToObj(place -> Key.parse(Integer.toString(place), settings.reverse))
        .toList();
  }

  private void noteGuesses(Table table, TableReader reader) {
    noteEncoding(table);
    boolean header = settings.given.header();
    if (table.layout().isTitleGuessed()) {
      notes.add(
          "%s is taken as the %s; --title-lines overrules that"
              .formatted(table.position(), header ? "header" : "first row"));
    }
    boolean unsaid = settings.given.names().isEmpty();
    if (header && unsaid && (reader.isOnValues() || table.layout().startsWithData())) {
      notes.add(
          table.position() + " looks like data, but is taken as the header; --no-header sorts it");
    }
  }

  private void noteEncoding(Table table) {
    if (table.decoder().isGuessed()) {
      notes.add(
          "%s is not UTF-8, so it is read as %s; --encoding names another code page"
              .formatted(table.name(), table.decoder().charset()));
    }
  }

  /** Ends a part, which has the footer of an input if that is given. */
  private void finish(Table part, @Nullable Input footed, Layout layout, Charset charset) {
    noteEncoding(part);
    if (footed != null) {
      String footer =
          part.footer()
              .replaceFirst("[\r\n]+$", "")
              .lines()
              .map(line -> line + layout.lineEnd())
              .collect(Collectors.joining());
      footers.put(footed, new Printer(part, layout, charset).print(footer));
    }
  }

  @Override
  public void write(Cursor rows, OutputBuffer out) {
    out.put(top.toByteArray());
    Format.super.write(rows, out);
    footers.values().forEach(out::put);
  }

  @Override
  public long readerBytes(int bufferBytes) {
    return (long) Table.FIXED_BYTES + bufferBytes;
  }

  @Override
  public long growthBytes(long budgetBytes) {
    return Table.growthBytes(budgetBytes);
  }

  /** The reader of a file that lacks even a header. */
  private record NoRows(Table table) implements RowReader {
    @Override
    public boolean read(RowSink sink) {
      return false;
    }

    @Override
    public long rowBytes() {
      return 0;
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
}
