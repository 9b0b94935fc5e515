package dev.codeword.memory;

import java.lang.foreign.Arena;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A number of bytes that sorts, merges and operators draw on, together never more.
 *
 * <p>A budget only counts: it holds no memory and needs no closing. Memory is taken as it is
 * needed, from arenas that {@link #openArena} opens, and returns when they close. Any number of
 * threads may use one budget.
 */
public final class MemoryBudget {
  private final @Nullable MemoryBudget parent;

  /** The root's lock guards a whole family, so that a request is granted at all levels or none. */
  private final Object lock;

  private final long limit;
  private long used;

  /** The part of {@link #used} that shares hold, which only they can give back. */
  private long lent;

  private long guaranteed;
  private long peak;

  /** A copy of {@link #used} to read without the lock, which small sorts would feel. */
  private final AtomicLong published = new AtomicLong();

  private MemoryBudget(@Nullable MemoryBudget parent, long limit) {
    if (limit <= 0) {
      throw new IllegalArgumentException("a budget must be at least 1 byte, not " + limit);
    }
    this.parent = parent;
    this.lock = parent == null ? new Object() : parent.lock;
    this.limit = limit;
  }

  /** Returns a budget of {@code bytes} bytes. */
  public static MemoryBudget of(long bytes) {
    return new MemoryBudget(null, bytes);
  }

  /** Returns a budget of {@code mebibytes} times 2<sup>20</sup> bytes. */
  public static MemoryBudget ofMebibytes(long mebibytes) {
    return of(Math.multiplyExact(mebibytes, 1L << 20));
  }

  /**
   * Returns a budget that draws on this one, up to {@code bytes} or this budget's limit, whichever
   * is less. It keeps one greedy user, such as a sort, from starving the others.
   */
  public MemoryBudget share(long bytes) {
    return new MemoryBudget(this, Math.min(bytes, limit));
  }

  /**
   * Opens an arena whose allocations count against this budget until it is closed. Any thread may
   * use and close it. Its memory is zeroed, and an allocation that does not fit throws {@link
   * BudgetExceededException}. Closing it again does nothing.
   *
   * <p>On Linux with native access enabled, allocations of 2 MiB and more get huge pages, and
   * become resident only as they are used.
   *
   * <p>Closing pauses every thread of the JVM briefly, so keep an arena for a whole job.
   */
  public Arena openArena() {
    return new BudgetedArena(this);
  }

  /**
   * Counts {@code bytes} of memory held elsewhere against this budget, until {@link #release}.
   *
   * @return false, with nothing counted, if they do not fit
   */
  public boolean tryReserve(long bytes) {
    requireNotNegative(bytes);
    synchronized (lock) {
      return tryGrow(bytes);
    }
  }

  /**
   * Like {@link #tryReserve}, for memory that the caller cannot do without.
   *
   * @throws BudgetExceededException if the bytes do not fit
   */
  public void reserve(long bytes) {
    requireNotNegative(bytes);
    synchronized (lock) {
      if (!tryGrow(bytes)) {
        throw new BudgetExceededException(
            "cannot take %d bytes: %d of the memory budget's %d bytes are free"
                .formatted(bytes, available(), limit));
      }
    }
  }

  /** Gives back bytes that were reserved from this very budget, not from a share of it. */
  public void release(long bytes) {
    requireNotNegative(bytes);
    synchronized (lock) {
      if (bytes > used - lent) {
        throw new IllegalArgumentException(
            "cannot release " + bytes + " bytes: only " + (used - lent) + " are reserved");
      }
      tryGrow(-bytes);
    }
  }

  /**
   * Sets aside {@code bytes} of the parent budget for this {@linkplain #share share}, used or not,
   * so that its first {@code bytes} can never be refused. Each call replaces the last; end with 0.
   *
   * @return false, with nothing changed, if they do not fit
   */
  public boolean tryGuarantee(long bytes) {
    requireNotNegative(bytes);
    synchronized (lock) {
      return bytes <= limit && tryChange(used, bytes);
    }
  }

  /** Shrinking, by a negative count, always succeeds. */
  private boolean tryGrow(long bytes) {
    return bytes <= limit - used && tryChange(used + bytes, guaranteed);
  }

  private boolean tryChange(long newUsed, long newGuaranteed) {
    if (parent != null) {
      long growth = Math.max(newUsed, newGuaranteed) - Math.max(used, guaranteed);
      if (!parent.tryGrow(growth)) {
        return false;
      }
      parent.lent += growth;
    }
    used = newUsed;
    published.setRelease(newUsed);
    guaranteed = newGuaranteed;
    peak = Math.max(peak, used);
    return true;
  }

  /** Returns the most bytes that can be in use at once. */
  public long limit() {
    return limit;
  }

  /** Returns the bytes in use now, those guaranteed to shares included. */
  public long used() {
    return published.get();
  }

  /** Returns the highest that {@link #used} has been. */
  public long peak() {
    synchronized (lock) {
      return peak;
    }
  }

  /** Returns the largest request that would be granted now. */
  public long available() {
    if (parent == null) {
      return limit - published.get();
    }
    synchronized (lock) {
      return Math.min(limit - used, parent.available() + Math.max(0, guaranteed - used));
    }
  }

  @Override
  public String toString() {
    return "MemoryBudget[" + used() + " of " + limit + " bytes used]";
  }

  private static void requireNotNegative(long bytes) {
    if (bytes < 0) {
      throw new IllegalArgumentException("a byte count cannot be negative: " + bytes);
    }
  }
}
