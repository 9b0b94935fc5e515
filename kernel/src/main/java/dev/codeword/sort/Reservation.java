package dev.codeword.sort;

import dev.codeword.internal.block.BlockFormat;
import dev.codeword.internal.block.BlockReader;
import dev.codeword.internal.collapse.Combine;
import dev.codeword.internal.merge.Merges;
import dev.codeword.memory.BudgetExceededException;
import dev.codeword.memory.MemoryBudget;
import org.jspecify.annotations.Nullable;

/**
 * What one sort has been guaranteed of a budget that others may use too, and the claims of its
 * sinks on that. Whatever the sort is going to allocate, it has claimed before, so a sort that has
 * accepted its rows can always finish. Any thread may call.
 */
final class Reservation implements AutoCloseable {
  /** Rows up to this length are admitted from the start. */
  static final int USUAL_ROW_BYTES = 256;

  /** The smallest load, with its workspace. */
  static final int MIN_LOAD_BYTES = 88 * 1024;

  /** A block is this part of the budget, so that a merge can have a few hundred inputs. */
  private static final int BLOCKS_PER_BUDGET = 512;

  /** Smaller blocks cost so many system calls that a merge makes do with fewer inputs first. */
  private static final int THRIFTY_BLOCK_BYTES = 16 * 1024;

  private static final int LEAST_BLOCKS = 192;

  private static final int MIN_BLOCK_BYTES = 4 * 1024;

  /** Larger blocks save no more system calls worth having, and push a merge out of the caches. */
  private static final int MAX_BLOCK_BYTES = 64 * 1024;

  private static final int NEGLIGIBLE_SHARE = 512;
  private static final int HEADROOM_SHARE = 8;
  private static final long MAX_HEADROOM_BYTES = 32 << 20;

  private final MemoryBudget parent;
  private final MemoryBudget own;
  private final int blockBytes;
  private final int gatheredBytes;
  private final boolean combines;
  private volatile int widestRow = USUAL_ROW_BYTES;
  private long guaranteed;
  private long claimed;

  /** What reading all runs that were made from loads would take. */
  private long runReaderBytes;

  /** The claims that are growing, and whether one of several has been refused. */
  private int rivals;

  private boolean contended;
  private boolean closed;

  Reservation(MemoryBudget parent, boolean collapses, boolean combines) {
    if (parent.limit() < Sorter.MIN_BUDGET_BYTES) {
      throw new BudgetExceededException(
          "a sort needs a memory budget of at least %d bytes, not %d"
              .formatted(Sorter.MIN_BUDGET_BYTES, parent.limit()));
    }
    this.parent = parent;
    this.combines = combines;
    own = parent.share(parent.limit());
    long available = parent.available();
    long wanted =
        Math.max(
            available / BLOCKS_PER_BUDGET, Math.min(available / LEAST_BLOCKS, THRIFTY_BLOCK_BYTES));
    blockBytes = Math.clamp(Long.highestOneBit(wanted), MIN_BLOCK_BYTES, MAX_BLOCK_BYTES);
    gatheredBytes = collapses || blockBytes < THRIFTY_BLOCK_BYTES ? 0 : 2 * blockBytes;
  }

  /** Returns the budget that the sort allocates from. */
  MemoryBudget budget() {
    return own;
  }

  int blockBytes() {
    return blockBytes;
  }

  /**
   * Returns the size of the writes into which blocks are gathered. It is 0 where memory is short,
   * or may spare a sort that collapses its rows all spilling.
   */
  int gatheredBytes() {
    return gatheredBytes;
  }

  /**
   * Returns the size of a block for a run that is made from a load. Blocks are halved once the runs
   * so far would take half of the last merge's memory, and again at three quarters, since more
   * system calls cost less than another pass. Where that pass is certain, they get their size back.
   *
   * @param readers the cursors that are likely to read all runs each
   */
  synchronized int nextRunBlockBytes(int readers) {
    long room = ceiling() / readers;
    long free = room - runReaderBytes;
    int halvings = free < 0 || free > room / 2 ? 0 : free > room / 4 ? 1 : 2;
    int bytes = Math.max(blockBytes >> halvings, MIN_BLOCK_BYTES);
    runReaderBytes += BlockReader.bytesNeeded(bytes, bytes);
    return bytes;
  }

  /** Returns a length that no admitted row exceeds. */
  int widestRow() {
    return widestRow;
  }

  /** Returns what writing a run takes beside its rows: its own buffers, and a combiner's. */
  long writerBytes(int rowLength) {
    return SpillWriter.bytesNeeded(blockBytes)
        + gatheredBytes
        + (combines ? Combine.bytesNeeded(rowLength) : 0);
  }

  /** Returns what reading any run takes. */
  long readerBytes(int rowLength) {
    return BlockReader.bytesNeeded(
        blockBytes, Math.max(blockBytes, rowLength + BlockFormat.MAX_ROW_HEADER_BYTES));
  }

  /** Returns what merging any two runs takes. */
  long leastMergeBytes(int rowLength) {
    return 2 * readerBytes(rowLength) + Merges.bytesNeeded(3, 1, rowLength);
  }

  /** A load holds a row in a page, and its ordering may hold the row's key. */
  private long least(int rowLength) {
    return writerBytes(rowLength)
        + Math.max(MIN_LOAD_BYTES + 2L * rowLength, leastMergeBytes(rowLength));
  }

  /** Returns a claim to what usual rows take, or null if the budget does not have that. */
  synchronized @Nullable Claim tryClaim() {
    Claim claim = new Claim();
    if (!claim.raiseTo(least(USUAL_ROW_BYTES))) {
      return null;
    }
    return claim;
  }

  /** Returns the error for a claim that {@link #tryClaim} refused. */
  BudgetExceededException noClaim(String claimant, String advice) {
    return new BudgetExceededException(
        "%s needs %d bytes to start, and %d of the memory budget's %d are free; %s"
            .formatted(
                claimant, least(USUAL_ROW_BYTES), parent.available(), parent.limit(), advice));
  }

  /** Secures so many bytes for all claims together, for when they become one. */
  synchronized boolean tryHoldInAll(long bytes) {
    if (bytes > guaranteed && (closed || bytes > ceiling() || !own.tryGuarantee(bytes))) {
      return false;
    }
    guaranteed = Math.max(guaranteed, bytes);
    return true;
  }

  /** Gives the budget back what is not claimed, and returns how much that was. */
  synchronized long trim() {
    // The sink that had the longest row may be gone, and the last merge must hold that row too.
    return trimTo(Math.max(claimed, least(widestRow)));
  }

  /** Keeps so many bytes of the last claim, and gives back the rest unless nobody would miss it. */
  synchronized void finish(Claim last, long bytes) {
    last.keepOnly(bytes);
    if (guaranteed - claimed > parent.limit() / NEGLIGIBLE_SHARE) {
      var _ = trimTo(claimed);
    }
  }

  private long trimTo(long kept) {
    long freed = Math.max(0, guaranteed - kept);
    if (freed > 0) {
      guaranteed = kept;
      own.tryGuarantee(guaranteed);
    }
    return freed;
  }

  /** A sort leaves some of the budget for the operators around it, and for later sorts to start. */
  private long ceiling() {
    long headroom = Math.min(parent.limit() / HEADROOM_SHARE, MAX_HEADROOM_BYTES);
    return guaranteed + Math.max(0, parent.available() - headroom);
  }

  @Override
  public synchronized void close() {
    closed = true;
    guaranteed = 0;
    own.tryGuarantee(0);
  }

  /** One sink's part. It grows as it is asked to, and shrinks only when it is told. */
  final class Claim {
    private long bytes;
    private int admitted = USUAL_ROW_BYTES;
    private boolean rival;

    /** Secures what sorting and merging a row of this length take, if need be from the headroom. */
    boolean tryAdmit(int rowLength) {
      if (rowLength <= admitted) {
        return true;
      }
      synchronized (Reservation.this) {
        if (!raiseTo(least(rowLength))) {
          return false;
        }
        admitted = rowLength;
        widestRow = Math.max(widestRow, rowLength);
        return true;
      }
    }

    /** Returns the error for a row that {@link #tryAdmit} refused. */
    BudgetExceededException refusal(int rowLength, String outcome) {
      synchronized (Reservation.this) {
        long free = guaranteed - claimed + bytes + parent.available();
        String others =
            free < parent.limit() ? ", of which " + free + " are free for this sort" : "";
        return new BudgetExceededException(
            "a row of %d bytes does not fit the memory budget of %d bytes%s; sorting it takes %d, and %s"
                .formatted(rowLength, parent.limit(), others, least(rowLength), outcome));
      }
    }

    /** Returns the longest row that this claim can sort. */
    int admitted() {
      return admitted;
    }

    /** Returns the most that {@link #tryHold} would grant now. */
    long room() {
      synchronized (Reservation.this) {
        return Math.max(bytes, Math.min(ceiling() - claimed + bytes, fairShare()));
      }
    }

    /** The first to come take what they can, until one is refused. */
    private long fairShare() {
      return contended && rivals > 1 ? ceiling() / rivals : Long.MAX_VALUE;
    }

    boolean isOverItsShare() {
      synchronized (Reservation.this) {
        return bytes > fairShare();
      }
    }

    /** Returns whether others hold so much that this has less than half of its share. */
    boolean isStarved() {
      synchronized (Reservation.this) {
        return contended && rivals > 1 && bytes < fairShare() / 2;
      }
    }

    /** Returns whether other sinks are taking rows. */
    boolean hasRivals() {
      synchronized (Reservation.this) {
        return rivals > 1;
      }
    }

    /** Secures so many bytes in all. */
    boolean tryHold(long wanted) {
      if (wanted <= bytes) {
        return true;
      }
      synchronized (Reservation.this) {
        boolean held = wanted <= room() && raiseTo(wanted);
        contended |= !held && rivals > 1;
        return held;
      }
    }

    /** Secures as much as it can of so many bytes, and returns that. */
    long holdUpTo(long wanted) {
      if (wanted > bytes) {
        synchronized (Reservation.this) {
          var _ = raiseTo(Math.min(wanted, room()));
        }
      }
      return Math.min(wanted, bytes);
    }

    private boolean raiseTo(long wanted) {
      long total = claimed + Math.max(0, wanted - bytes);
      if (closed || (total > guaranteed && !own.tryGuarantee(total))) {
        return false;
      }
      guaranteed = Math.max(guaranteed, total);
      claimed = total;
      bytes = Math.max(bytes, wanted);
      return true;
    }

    /** Leaves to the other claims all but what the admitted rows take. */
    void shrink() {
      keepOnly(least(admitted));
    }

    /** Leaves to the other claims all but so many bytes. */
    void keepOnly(long kept) {
      synchronized (Reservation.this) {
        claimed -= Math.max(0, bytes - kept);
        bytes = Math.min(bytes, kept);
      }
    }

    /** Hears whether the sink is taking rows. */
    void setLoading(boolean loading) {
      if (loading != rival) {
        synchronized (Reservation.this) {
          rivals += loading ? 1 : -1;
          rival = loading;
        }
      }
    }
  }
}
