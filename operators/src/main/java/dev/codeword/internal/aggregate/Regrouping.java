package dev.codeword.internal.aggregate;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Stage;
import dev.codeword.internal.order.LotSorter;
import dev.codeword.internal.plan.Execution;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.stream.Operator;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Has one grouping serve many lots that are sorted already. It takes over each lot. */
public final class Regrouping implements LotSorter {

  private final Resources resources = new Resources();
  private final Grouping grouping;
  private @Nullable BatchSource rows;

  /** Opens the grouping in a part of an execution, which closing releases. */
  public Regrouping(Execution part, BiFunction<Execution, BatchSource, Grouping> opener) {
    resources.add(part::release);
    BatchSource feed =
        new Operator() {
          @Override
          public @Nullable Batch next() {
            return Objects.requireNonNull(rows).next();
          }
        };
    grouping = resources.add(resources.closeIfThrows(() -> opener.apply(part, feed)));
  }

  @Override
  public BatchSource sort(BatchSource lot) {
    rows = lot;
    grouping.resume();
    return new Stage(lot) {
      @Override
      public @Nullable Batch next() {
        return grouping.next();
      }
    };
  }

  @Override
  public void close() {
    resources.close();
  }
}
