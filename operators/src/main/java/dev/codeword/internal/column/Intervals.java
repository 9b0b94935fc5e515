package dev.codeword.internal.column;

import dev.codeword.internal.batch.Rows;
import dev.codeword.internal.batch.Span;
import java.lang.foreign.MemorySegment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * A set of one column's values, as the edges in the order of their bytes at which it begins and
 * ends in turn. A value belongs to it if an odd number of edges are no greater.
 */
public final class Intervals {
  private final byte[][] edges;

  private Intervals(List<byte[]> edges) {
    this.edges = edges.toArray(new byte[0][]);
  }

  /** Returns the bytes from {@code from} up to but excluding {@code to}; null is beyond all. */
  public static Intervals of(byte @Nullable [] from, byte @Nullable [] to) {
    if (from == null || (to != null && Arrays.compareUnsigned(from, to) >= 0)) {
      return new Intervals(List.of());
    }
    return new Intervals(to == null ? List.of(from) : List.of(from, to));
  }

  /** Returns these encoded values, which may be in any order and repeat. */
  public static Intervals ofValues(List<byte[]> values) {
    Set<byte[]> sorted = new TreeSet<>(Arrays::compareUnsigned);
    sorted.addAll(values);
    List<byte[]> edges = new ArrayList<>();
    sorted.forEach(
        value -> Collections.addAll(edges, of(value, Span.abovePrefix(value, value.length)).edges));
    return new Intervals(edges);
  }

  public Intervals union(Intervals other) {
    return within(1, other);
  }

  public Intervals intersection(Intervals other) {
    return within(2, other);
  }

  /** Returns what lies in at least so many of the two sets. */
  private Intervals within(int sets, Intervals other) {
    List<byte[]> result = new ArrayList<>();
    int a = 0;
    int b = 0;
    while (a < edges.length || b < other.edges.length) {
      boolean own =
          b == other.edges.length
              || (a < edges.length && Arrays.compareUnsigned(edges[a], other.edges[b]) <= 0);
      byte[] edge = own ? edges[a++] : other.edges[b++];
      if ((a % 2 + b % 2 >= sets) != (result.size() % 2 == 1)) {
        result.add(edge);
      }
    }
    return new Intervals(result);
  }

  /** Returns how many edges are no greater than a value. */
  public int place(MemorySegment segment, long offset, int length) {
    int low = 0;
    int high = edges.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (Rows.compare(segment, offset, length, edges[middle]) >= 0) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** Returns the edge that follows a place, or null behind the last. */
  public byte @Nullable [] edgeAfter(int place) {
    return place < edges.length ? edges[place] : null;
  }
}
