package dev.codeword.internal.order;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.column.Projection;
import dev.codeword.internal.column.Projector;
import dev.codeword.internal.cursor.Cursors;
import dev.codeword.internal.plan.Demand;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.resource.Resources;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.Sorter;
import org.jspecify.annotations.Nullable;

/**
 * Gives rows a new order in which they form runs already: those that agree in a prefix of the old
 * key. It merges these with their old codes, translated, as in "Modifying an existing sort order
 * with offset-value codes" (EDBT 2025).
 *
 * <p>Whenever memory is full, the runs so far are merged into one that spills. Runs that are too
 * short or too many to be worth a merge go to a sort, with the rest of their lot.
 */
public final class RunMerger implements LotSorter {
  /** Runs that have fewer rows on average are sorted sooner than their readers are set up. */
  private static final int LEAST_RUN_ROWS = 16;

  /** The tree of a merge of more would leave the first-level cache. */
  private static final int MOST_RUNS = 1024;

  /** A radix sort takes keys of up to so many bytes in half the time of a tree that large. */
  private static final int SHORT_KEY_BYTES = 15;

  private static final int MOST_RUNS_OF_SHORT_KEYS = 256;

  /** Less memory than this would spill more runs than a sort does. */
  private static final int LEAST_BYTES = 256 * 1024;

  private final Resources resources = new Resources();
  private final int runColumns;
  private final Projector projector;
  private final HeldRuns runs;
  private final Sorters sorters;
  private final SortOptions options;
  private @Nullable Sorter sorter;

  /** Creates the merger of the runs that agree in so many columns of the old key. */
  public RunMerger(Execution execution, Demand buffers, Projection projection, int runColumns) {
    this.runColumns = runColumns;
    Execution part = execution.part(buffers);
    resources.add(part::release);
    long spare = execution.spareBytes(Demand.SORT);
    projector = resources.add(new Projector(part.budget(), execution.lanes(), projection));
    runs = resources.add(new HeldRuns(part, spare / 4 * 3));
    sorters = resources.add(new Sorters(execution, Demand.SORT, spare));
    options = execution.sortOptions();
  }

  @Override
  public BatchSource sort(BatchSource lot) {
    sorter = null;
    boolean merging = true;
    for (Batch rows; (rows = projector.next(lot)) != null; ) {
      merging = merging && hold(rows);
      if (!merging) {
        Sorters.add(sorter(), rows);
      }
    }
    if (merging && sorter == null) {
      return runs.merge();
    } else if (merging) {
      sorter().addRun(Cursors.wrap(runs.merge()));
    }
    return sorters.finish(sorter());
  }

  /** Takes rows off a batch, and returns false if those that are left must be sorted. */
  private boolean hold(Batch rows) {
    for (int first = rows.from; rows.from < rows.to; ) {
      int index = rows.from - first;
      boolean startsRun = projector.startedGroup(index, runColumns);
      int to = rows.from + 1;
      while (to < rows.to && !projector.startedGroup(to - first, runColumns)) {
        to++;
      }
      int most = rows.keyLength(rows.from) <= SHORT_KEY_BYTES ? MOST_RUNS_OF_SHORT_KEYS : MOST_RUNS;
      boolean worthwhile =
          runs.count() < most && runs.count() <= LEAST_RUN_ROWS + runs.rows() / LEAST_RUN_ROWS;
      if (worthwhile && runs.tryAdd(rows, to, startsRun)) {
        continue;
      } else if (!worthwhile || runs.bytes() < LEAST_BYTES) {
        runs.moveTo(sorter());
        return false;
      }
      sorter().addRun(Cursors.wrap(runs.merge()));
    }
    return true;
  }

  private Sorter sorter() {
    if (sorter == null) {
      sorter = sorters.open(options);
    }
    return sorter;
  }

  @Override
  public void close() {
    resources.close();
  }
}
