package dev.codeword.query;

import dev.codeword.internal.batch.Span;
import dev.codeword.internal.column.Intervals;
import dev.codeword.key.Column;
import dev.codeword.key.KeyEncoder;
import dev.codeword.key.KeySchema;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Values of one column, for {@link Query#within}. A value is one that {@link KeyEncoder#put} takes.
 * Bounds speak of values, whatever the column's direction, and leave out nulls. A range is
 * immutable.
 */
public final class Range {
  final String column;

  /** Finds the range's bytes in a column's encoding, or refuses its values. */
  final Function<Column, Intervals> intervals;

  private final String text;

  private Range(String column, String text, Function<Column, Intervals> intervals) {
    this.column = Objects.requireNonNull(column, "column");
    this.text = text;
    this.intervals = intervals;
  }

  /** Has these values; a null among them stands for the column's nulls. */
  public static Range in(String column, @Nullable Object @Nullable ... values) {
    // Java passes a lone null as the array itself.
    @Nullable Object[] all = values == null ? new Object[1] : values.clone();
    return new Range(
        column,
        column + " in " + Arrays.toString(all),
        type -> Intervals.ofValues(Arrays.stream(all).map(value -> encode(type, value)).toList()));
  }

  /** Has the values from {@code low} to {@code high}, both included. */
  public static Range between(String column, Object low, Object high) {
    Range from = atLeast(column, low);
    Range to = atMost(column, high);
    return new Range(
        column,
        "%s between %s and %s".formatted(column, low, high),
        type -> from.intervals.apply(type).intersection(to.intervals.apply(type)));
  }

  /** Has a value and all greater ones. */
  public static Range atLeast(String column, Object value) {
    return beyond(column, value, true, true);
  }

  /** Has all greater values. */
  public static Range above(String column, Object value) {
    return beyond(column, value, true, false);
  }

  /** Has a value and all lesser ones. */
  public static Range atMost(String column, Object value) {
    return beyond(column, value, false, true);
  }

  /** Has all lesser values. */
  public static Range below(String column, Object value) {
    return beyond(column, value, false, false);
  }

  /** Returns the values of this range and those of another on the same column. */
  public Range or(Range other) {
    if (!column.equals(other.column)) {
      throw new IllegalArgumentException(
          "cannot unite ranges of '%s' and '%s'; use a union of two queries, or a filter"
              .formatted(column, other.column));
    }
    return new Range(
        column,
        text + " or " + other.text,
        type -> intervals.apply(type).union(other.intervals.apply(type)));
  }

  private static Range beyond(String column, Object value, boolean greater, boolean included) {
    Objects.requireNonNull(value, "a bound cannot be null; Range.in finds nulls");
    return new Range(
        column,
        "%s %s%s %s".formatted(column, greater ? ">" : "<", included ? "=" : "", value),
        type -> {
          boolean later = greater != type.isDescending();
          byte[] bytes = encode(type, value);
          byte[] edge = later == included ? bytes : Span.abovePrefix(bytes, bytes.length);
          Intervals values =
              type.isNullable()
                  ? Intervals.of(new byte[] {1}, new byte[] {-1})
                  : Intervals.of(new byte[0], null);
          return values.intersection(
              later ? Intervals.of(edge, null) : Intervals.of(new byte[0], edge));
        });
  }

  private static byte[] encode(Column column, @Nullable Object value) {
    return new KeyEncoder(KeySchema.of(column)).put(value).toByteArray();
  }

  /** Returns the range about as SQL spells it. */
  @Override
  public String toString() {
    return text;
  }
}
