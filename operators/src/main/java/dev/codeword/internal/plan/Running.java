package dev.codeword.internal.plan;

import dev.codeword.internal.batch.Batch;
import dev.codeword.internal.batch.BatchSource;
import dev.codeword.internal.batch.Stage;
import dev.codeword.internal.vector.VectorSource;
import dev.codeword.internal.vector.Vectors;
import dev.codeword.memory.BudgetExceededException;
import org.jspecify.annotations.Nullable;

/** An open operator. It is named in its budget errors, and gives up its memory when it closes. */
public final class Running extends Stage implements VectorSource {
  private static final String FAILED = "the query cannot go on";

  private final String label;
  private final Execution execution;

  Running(String label, Execution execution, BatchSource operator) {
    super(operator);
    this.label = label;
    this.execution = execution;
  }

  /** Returns the error with an operator's name, unless it has that of one further down. */
  public static BudgetExceededException named(String label, BudgetExceededException e) {
    if (String.valueOf(e.getMessage()).startsWith(FAILED)) {
      return e;
    }
    var named =
        new BudgetExceededException(
            "%s, since '%s' is out of memory: %s".formatted(FAILED, label, e.getMessage()));
    named.initCause(e);
    return named;
  }

  @Override
  public @Nullable Batch next() {
    try {
      return input.next();
    } catch (BudgetExceededException e) {
      throw named(label, e);
    }
  }

  @Override
  public @Nullable Batch nextOrPicks() {
    try {
      return input.nextOrPicks();
    } catch (BudgetExceededException e) {
      throw named(label, e);
    }
  }

  @Override
  public @Nullable Batch nextOrPacked() {
    try {
      return input.nextOrPacked();
    } catch (BudgetExceededException e) {
      throw named(label, e);
    }
  }

  @Override
  public @Nullable Vectors vectors() {
    return input instanceof VectorSource source ? source.vectors() : null;
  }

  @Override
  public boolean nextVectors() {
    try {
      return ((VectorSource) input).nextVectors();
    } catch (BudgetExceededException e) {
      throw named(label, e);
    }
  }

  @Override
  public void close() {
    try {
      super.close();
    } finally {
      execution.release();
    }
  }
}
