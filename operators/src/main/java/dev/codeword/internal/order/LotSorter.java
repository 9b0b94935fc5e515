package dev.codeword.internal.order;

import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.resource.Resources;
import java.util.List;

/** Gives one lot of rows after another their new key and order. */
public interface LotSorter extends AutoCloseable {
  /** Reads a lot to its end. The caller closes the result before it asks for the next. */
  BatchSource sort(BatchSource lot);

  /** Returns the sorter that takes over this one and a step behind it. */
  default LotSorter then(LotSorter step) {
    LotSorter first = this;
    return new LotSorter() {
      @Override
      public BatchSource sort(BatchSource lot) {
        return step.sort(first.sort(lot));
      }

      @Override
      public void close() {
        new Resources().addAll(List.of(first, step)).close();
      }
    };
  }

  @Override
  void close();
}
