package dev.codeword.internal.plan;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchBuilder;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.thread.Workers;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import dev.codeword.monitor.Statistics;
import dev.codeword.sort.SortOptions;
import dev.codeword.sort.Sorter;
import dev.codeword.storage.SpillStorage;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One operator's part in a run of some plans under one budget. The least that it demands is set
 * aside for it. It is allowed its weight's part of what is then left, which other users of the
 * budget may take first: so it asks with {@link #tryHoldMore} before it counts on any of that.
 */
public final class Execution {
  /** One part in so many of the spare budget is allowed to no one, and pays for longer rows. */
  private static final int SLACK_PARTS = 16;

  /** Frames are widened with no more than one part in so many of the spare budget. */
  private static final int VECTOR_PARTS = 8;

  /** A sorter's blocks grow with its allowance, so it needs up to this part of that to finish. */
  private static final int LARGE_SORTER_PARTS = 8;

  /** Even the largest blocks take no more. */
  private static final long LARGE_SORTER_BYTES = 1 << 20;

  /**
   * What all operators of a run have in common.
   *
   * @param secured whether the budget has the plans' least; if not, none of it is set aside
   */
  private record Run(
      Guarantee memory,
      boolean secured,
      int lanes,
      long bytesPerWeight,
      Settings settings,
      Sharing sharing) {}

  private final Run run;
  private final Guarantee memory;
  private final Workers workers;
  private long sorterBytes;
  private long vectorBytes;

  private Execution(Run run, Guarantee memory, Workers workers) {
    this.run = run;
    this.memory = memory;
    this.workers = workers;
  }

  /**
   * Opens plans together. If the budget is too small for them, none of their sources is touched.
   */
  public static List<BatchSource> open(List<Plan> plans, MemoryBudget budget, Settings settings) {
    List<Plan> operators = Plan.operatorsOf(plans);
    Demand demand = Plan.demandOf(operators);
    long available = budget.available();
    if (available < demand.floorBytes()) {
      Plan greediest =
          Collections.max(operators, Comparator.comparingLong(p -> p.demand().leastBytes()));
      throw new BudgetExceededException(
          ("this query needs %d bytes, and %d of the memory budget's %d are free; '%s' asks for the"
                  + " most. Nothing was read, so the query can be opened again with more")
              .formatted(demand.leastBytes(), available, budget.limit(), greediest.label()));
    }
    Guarantee memory = new Guarantee(budget);
    boolean secured = available >= demand.leastBytes() && memory.tryHoldMore(demand.heldBytes());
    long spare = available - (secured ? demand.leastBytes() : demand.floorBytes());
    int lanes = secured ? widen(memory, demand.laneBytes(), spare) : Demand.LEAST_LANES;
    spare -= (lanes - Demand.LEAST_LANES) * demand.laneBytes();
    long perWeight = (spare - spare / SLACK_PARTS) / Math.max(1, demand.weight());
    Run run = new Run(memory, secured, lanes, perWeight, settings, new Sharing());
    try {
      return new Execution(run, memory, new Workers(settings.threads(), settings.cancelled()))
          .openRoots(plans);
    } finally {
      memory.release();
    }
  }

  /** Sets aside vectors for as many rows as the spare bytes afford, and returns that number. */
  private static int widen(Guarantee memory, long laneBytes, long spare) {
    long affordable = Demand.LEAST_LANES + spare / VECTOR_PARTS / Math.max(1, laneBytes);
    int lanes = (int) Long.highestOneBit(Math.min(affordable, BatchBuilder.ROWS));
    return memory.tryHoldMore((lanes - Demand.LEAST_LANES) * laneBytes)
        ? lanes
        : Demand.LEAST_LANES;
  }

  private List<BatchSource> openRoots(List<Plan> plans) {
    int depth = Plan.depthOf(plans);
    if (depth <= DeepStack.SHALLOW) {
      return open(plans, Function.identity());
    }
    List<BatchSource> roots = new ArrayList<>();
    DeepStack.run(depth, () -> roots.addAll(open(plans, Function.identity())));
    return roots.stream().<BatchSource>map(root -> new DeepStack(root, depth)).toList();
  }

  /** Opens plans for a reader that takes them over. If anything throws, they are closed. */
  public <T> T open(List<Plan> plans, Function<List<BatchSource>, T> reader) {
    Resources opened = new Resources();
    return opened.closeIfThrows(
        () -> {
          List<BatchSource> sources = new ArrayList<>();
          for (Plan plan : plans) {
            Execution own = within(run.memory, plan.demand(), workers);
            opened.add(own::release);
            own.payForVectors(plan.demand());
            sources.add(opened.add(new Running(plan.label(), own, plan.opener().apply(own))));
          }
          return reader.apply(sources);
        });
  }

  /** Returns the running exchange that serves one more use of the output {@code port}. */
  public <T> T share(Plan exchange, Object port, Class<T> type, Supplier<T> maker) {
    return type.cast(run.sharing.runFor(exchange, port, maker));
  }

  /** Returns what all uses of a caller's object have in common in this run. */
  public <T> T common(Object source, Class<T> type, Supplier<T> maker) {
    return type.cast(run.sharing.commonTo(source, maker));
  }

  /**
   * Returns the execution of an exchange, whose threads the caller or {@code stopping} cancels. The
   * exchange must {@link #release} it.
   */
  public Execution until(Demand demand, BooleanSupplier stopping) {
    BooleanSupplier cancelled = run.settings.cancelled();
    return within(
        run.memory,
        demand,
        new Workers(workers.threads(), () -> stopping.getAsBoolean() || cancelled.getAsBoolean()));
  }

  /**
   * Sets a part of this operator's demand apart from the rest, until it is released. The operator
   * has paid for all vectors already.
   */
  public Execution part(Demand demand) {
    return within(memory, demand.withoutVectors(), workers);
  }

  private Execution within(Guarantee whole, Demand demand, Workers threads) {
    long held = demand.heldBytes() + (run.lanes - Demand.LEAST_LANES) * demand.laneBytes();
    return new Execution(run, whole.part(run.secured ? held : 0), threads);
  }

  private void payForVectors(Demand demand) {
    long bytes = run.secured ? run.lanes * demand.laneBytes() : 0;
    budget().reserve(bytes);
    vectorBytes = bytes;
  }

  /** Returns whether each operator's least is set aside. */
  public boolean isSecured() {
    return run.secured;
  }

  /** Returns the most rows in a frame. */
  public int lanes() {
    return run.lanes;
  }

  /** Gives up the memory that is set aside. */
  public void release() {
    budget().release(vectorBytes);
    vectorBytes = 0;
    memory.release();
  }

  public MemoryBudget budget() {
    return memory.budget;
  }

  /** Returns the bytes beyond its least that an operator with this demand may hold. */
  public long spareBytes(Demand demand) {
    return demand.weight() * run.bytesPerWeight;
  }

  /** Sets aside more for this operator, and returns true, unless others have taken it. */
  public boolean tryHoldMore(long bytes) {
    return memory.tryHoldMore(bytes);
  }

  /** Gives up some of what {@link #tryHoldMore} has set aside. */
  void holdLess(long bytes) {
    memory.holdLess(bytes);
  }

  /** Opens a sorter in a sort's least and up to {@code spareBytes}. One may be open at a time. */
  public Sorter openSorter(Demand sort, long spareBytes, SortOptions options) {
    if (sorterBytes == 0) {
      sorterBytes = run.secured ? sort.leastBytes() : sort.floorBytes();
      sorterBytes +=
          tryHoldMore(Math.min(spareBytes / LARGE_SORTER_PARTS, LARGE_SORTER_BYTES))
              ? spareBytes
              : 0;
    }
    return Sorter.open(budget().share(sorterBytes), options);
  }

  public SpillStorage storage() {
    return run.settings.storage();
  }

  public @Nullable Statistics statistics() {
    return run.settings.statistics();
  }

  public SortOptions sortOptions() {
    SortOptions options =
        SortOptions.defaults()
            .threads(run.settings.threads())
            .storage(run.settings.storage())
            .cancelWhen(workers.cancelled());
    Statistics statistics = run.settings.statistics();
    return statistics == null ? options : options.statistics(statistics);
  }

  /** Returns whether {@link #checkCancelled} would throw. */
  public boolean isCancelled() {
    return Thread.currentThread().isInterrupted() || workers.cancelled().getAsBoolean();
  }

  /** Reads a caller's source, which may spin, such that it hears of a cancellation. */
  public @Nullable Batch readCancellably(Supplier<@Nullable Batch> read) {
    checkCancelled();
    return workers.cancellably(read);
  }

  /** Throws if the query was cancelled or this thread interrupted. */
  public void checkCancelled() {
    workers.checkCancelled();
  }
}
