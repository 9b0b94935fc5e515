package dev.codeword.sort;

import dev.codeword.cursor.Cursor;
import dev.codeword.cursor.RowSink;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.key.ColumnBatch;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.sort.SortOptions.Settings;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * A stable sort of any number of rows, by the unsigned order of their keys, within a budget.
 *
 * {@snippet :
 * try (Sorter sorter = Sorter.open(MemoryBudget.ofMebibytes(64))) {
 *   keys.forEach(sorter::add);
 *   try (Cursor rows = sorter.finish()) {
 *     while (rows.next()) {
 *       use(rows.key());
 *     }
 *   }
 * }
 * }
 *
 * <p>Rows are copied as they are added. A sorter takes memory as it needs it, leaving an eighth of
 * the budget (at most 32 MiB) to others, and spills when it gets no more. A row may have up to a
 * third of what the budget has beyond 192 KiB, and 1% less in budgets over 8 MiB. A longer one may
 * be refused with a {@link BudgetExceededException}, and the sorter goes on without it, as it does
 * after a row that cannot be read.
 *
 * <p>Any other failure closes the sorter: I/O errors are thrown as {@link
 * java.io.UncheckedIOException}, cancellation and interrupts as {@link
 * java.util.concurrent.CancellationException}. One thread may use a sorter at a time, though any
 * may {@linkplain #openSink open a sink} of its own or close the sorter.
 */
public final class Sorter implements RowSink, AutoCloseable {
  /** The smallest budget in which a sort works: 256 KiB. */
  public static final long MIN_BUDGET_BYTES = 256 * 1024;

  private final MemoryBudget budget;
  private final Settings settings;
  private Sort sort;

  private Sorter(MemoryBudget budget, Settings settings) {
    this.budget = budget;
    this.settings = settings;
    sort = new Sort(budget, settings);
  }

  /** Opens a sorter with {@link SortOptions#defaults}. */
  public static Sorter open(MemoryBudget budget) {
    return open(budget, SortOptions.defaults());
  }

  /**
   * Opens a sorter, and sets aside what it needs to spill and merge.
   *
   * @throws BudgetExceededException if the budget is below {@link #MIN_BUDGET_BYTES}, or others
   *     have left too little of it
   */
  public static Sorter open(MemoryBudget budget, SortOptions options) {
    return new Sorter(budget, options.settings);
  }

  @Override
  public void add(
      MemorySegment key,
      long keyOffset,
      int keyLength,
      MemorySegment payload,
      long payloadOffset,
      int payloadLength) {
    sort.first.add(key, keyOffset, keyLength, payload, payloadOffset, payloadLength);
  }

  @Override
  public void add(
      byte[] key,
      int keyOffset,
      int keyLength,
      byte[] payload,
      int payloadOffset,
      int payloadLength) {
    sort.first.add(key, keyOffset, keyLength, payload, payloadOffset, payloadLength);
  }

  /** A batch with a row that is too long for the budget is refused as a whole. */
  @Override
  public void add(ColumnBatch columns) {
    sort.first.add(columns);
  }

  /**
   * Adds all rows of a cursor that has not stepped yet, and closes it. They are in order already,
   * so they go to spill storage as one run. This merges more inputs than can be open at once.
   *
   * @throws IllegalArgumentException if they come with range tombstones; the sort goes on
   */
  public void addRun(Cursor sorted) {
    BatchSource rows;
    try (sorted) {
      sort.requireOpen();
      rows = Cursors.unwrap(sorted);
    }
    sort.addRun(rows);
  }

  /**
   * Opens a further way into this sort, for another thread. Equal keys come out by sink, in the
   * order in which those were opened, after the rows that the sorter took itself. The sinks share
   * the sorter's budget, and must all be closed before it is finished.
   *
   * @throws BudgetExceededException if the budget has no room for another sink; the sort goes on
   */
  public SortSink openSink() {
    return sort.openSink();
  }

  /**
   * Moves the rows in memory to spill storage and gives their memory back to the budget, as a
   * host's memory manager may need. The sort goes on, and takes memory again as it needs it. Like
   * adding, it is for one thread at a time. An open sink has {@linkplain SortSink#spill its own
   * call}.
   *
   * @return the bytes by which the budget's use fell
   */
  public long spill() {
    return sort.spill();
  }

  /**
   * Returns the rows in order, equal keys as they were added. The cursor takes over the sorter's
   * memory and files, and streams the last merge; closing the sorter no longer affects it.
   *
   * @throws IllegalStateException if a sink is open or being opened; the sort goes on
   */
  public Cursor finish() {
    return Cursors.wrap(sort.finish(1).getFirst());
  }

  /**
   * Returns the rows as so many cursors over adjacent key ranges, for as many threads. Read one
   * after another, they give the rows of {@link #finish}; each one's first row shares 0 bytes.
   * Their row counts differ by a few percent at most, so the rows of one key may be in several,
   * unless the sort collapses them. Memory and files are freed when the last is closed.
   *
   * @throws BudgetExceededException if the budget has no room for so many; the sort goes on
   */
  public List<Cursor> finishInRanges(int cursors) {
    if (cursors < 1) {
      throw new IllegalArgumentException("a sort has at least 1 cursor, not " + cursors);
    }
    return sort.finish(cursors).stream().map(Cursors::wrap).toList();
  }

  /**
   * Starts another sort with the same budget and options, whether this one is open, finished or
   * closed. Rows that have not been handed on are discarded, and cursors are not affected. No other
   * thread may call the sorter meanwhile.
   *
   * @throws BudgetExceededException as {@link #open} does; the sorter is then closed
   */
  public void reset() {
    sort.close();
    sort = new Sort(budget, settings);
  }

  /**
   * Discards the rows, unless {@link #finish} has handed them on, and stops the sinks. Closing
   * again does nothing.
   */
  @Override
  public void close() {
    sort.close();
  }
}
