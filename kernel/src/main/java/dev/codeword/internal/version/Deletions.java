package dev.codeword.internal.version;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The range tombstones of an input, which are read only when asked for. For one thread. */
public interface Deletions {
  /**
   * A set with all tombstones that cover a key from the one asked for up to but excluding {@code
   * end}, where null is open.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never changed, and never compared.
  record Part(RangeSet ranges, byte @Nullable [] end) {}

  Part from(byte[] key);

  /** Returns the tombstones that a copy of the input must have. */
  List<DeletedRange> all();

  /** Returns the deletions of an input that is cut to the rows between two stored keys. */
  default Deletions within(byte[] from, byte @Nullable [] to) {
    Deletions whole = this;
    return new Deletions() {
      @Override
      public Part from(byte[] key) {
        return whole.from(key);
      }

      @Override
      public List<DeletedRange> all() {
        byte[] least = VersionFormat.floor(from);
        byte[] end = to == null ? null : VersionFormat.ceiling(to);
        return whole.all().stream()
            .map(range -> range.within(least, end))
            .filter(Objects::nonNull)
            .toList();
      }
    };
  }

  /** Returns the complaint about a policy that would bring up deleted rows. */
  static IllegalArgumentException notVersioned() {
    return new IllegalArgumentException(
        "an input has range tombstones, which only MergePolicy.versioned() honours");
  }

  /** Returns the tombstones of several inputs together. */
  static List<DeletedRange> allOf(List<Deletions> inputs) {
    return inputs.stream().flatMap(input -> input.all().stream()).toList();
  }
}
