package dev.codeword.query;

import dev.codeword.internal.unary.Binding;
import dev.codeword.key.Column;
import dev.codeword.key.ColumnVector;
import dev.codeword.row.Schema;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Binds columns by name to vectors, once, for code that then reads them a batch at a time.
 *
 * {@snippet :
 * events.filterBatches(columns -> {
 *   ColumnVector amount = columns.of("amount");
 *   return (rows, keep) -> {
 *     long[] amounts = amount.longs();
 *     for (int row = 0; row < rows; row++) {
 *       keep[row] = amounts[row] > 100;
 *     }
 *   };
 * });
 * }
 *
 * <p>Before each call of your code, every vector is filled with the batch's values. Ask it for its
 * arrays anew each time; a null reads as zero or empty there, and {@link ColumnVector#isNull} tells
 * it. The vector of a {@linkplain Query#withBatches new column} comes without nulls, for you to
 * fill.
 *
 * <p>A plan carries no column for the sake of such code but those that have a handle. So take the
 * same handles each time, and all of them before the binder returns. An unknown name or a wrong
 * type throws {@link IllegalArgumentException} when the plan is built.
 */
public final class Handles {
  private final Binding binding;
  private boolean bound;

  private Handles(Binding binding) {
    this.binding = binding;
  }

  /** Returns the vector of a column of any type but decimal and timestamp, which need a unit. */
  public ColumnVector of(String column) {
    return bind(column, ColumnVector::of, false);
  }

  /** Returns a vector of decimals times 10^scale. Any that is then no long ends the query. */
  public ColumnVector ofDecimals(String column, int scale) {
    return bind(column, type -> ColumnVector.ofDecimals(type, scale), false);
  }

  /** Returns a vector of timestamps in a unit. Any that is no exact long of it ends the query. */
  public ColumnVector ofTimestamps(String column, TimeUnit unit) {
    return bind(column, type -> ColumnVector.ofTimestamps(type, unit), false);
  }

  /** Returns a vector of {@linkplain ColumnVector#encoded encoded} values, which holds any. */
  public ColumnVector encoded(String column) {
    return bind(column, ColumnVector::encoded, true);
  }

  private ColumnVector bind(String column, Function<Column, ColumnVector> form, boolean encoded) {
    if (bound) {
      throw new IllegalStateException(
          "too late for a handle of '" + column + "'; take it before the binder returns");
    }
    return binding.bind(column, form, encoded);
  }

  /** Has a caller's binder take its handles, and returns its code. */
  static <T> T bind(Binding binding, Function<Handles, T> binder) {
    Handles handles = new Handles(binding);
    T code = Objects.requireNonNull(binder.apply(handles), "the binder returned null");
    handles.bound = true;
    binding.requireComplete();
    return code;
  }

  /** Returns the handles that a binder takes. */
  static Binding takenBy(Function<Handles, ?> binder, Schema schema, @Nullable Column result) {
    Binding binding = new Binding(schema, result);
    bind(binding, binder);
    return binding;
  }
}
