package dev.codeword.run;

import dev.codeword.internal.block.Block;
import dev.codeword.internal.block.BlockRows;
import dev.codeword.internal.block.BlockSource;
import dev.codeword.internal.block.RowDirectory;
import dev.codeword.internal.cache.Region;
import dev.codeword.internal.cache.RegionRing;
import dev.codeword.memory.MemoryBudget;
import java.util.concurrent.atomic.AtomicLongArray;
import org.jspecify.annotations.Nullable;

/**
 * One thread's way through the blocks of rows of a run file. Without a cache, the way forward leads
 * from each block to the one behind it. Any other follows the index.
 *
 * <p>A block's bytes may be used only between {@link #hold} and {@link #release}, and can lie
 * elsewhere each time.
 */
final class RowBlocks implements BlockSource, AutoCloseable {
  /** Blocks this close to a seek are put in the cache; a longer scan would only flush it. */
  private static final int CACHED_BYTES_AFTER_SEEK = 64 * 1024;

  private static final long UNKNOWN = -1;

  private final MemoryBudget budget;
  private final Block block = new Block();
  private OpenRun run;
  private @Nullable RegionRing cache;
  private @Nullable IndexPath path;
  private @Nullable BlockInput input;
  private @Nullable Region pinned;

  private boolean reverse;
  private boolean endToEnd;

  /** Whether the next step stays on the block that a seek has found. */
  private boolean atStart;

  /** Whether the block is in the input's buffer. */
  private boolean loaded;

  /** The block's position. Along the index it is looked up only for a read. */
  private long position;

  /** The plain bytes of the blocks since the last seek, and their rows and number. */
  private long bytes;

  private long rows;
  private long blocks;

  /** What a level has read of other files since its seek. */
  long bytesBefore;

  RowBlocks(MemoryBudget budget, OpenRun run, @Nullable RegionRing cache) {
    this.budget = budget;
    turnTo(run, cache);
  }

  /** Frees the buffers, and goes on with another file, where a seek or a rewind must follow. */
  void turnTo(OpenRun run, @Nullable RegionRing cache) {
    close();
    this.run = run;
    this.cache = cache;
    path = run.index == null ? null : new IndexPath(run.index);
  }

  /** Goes before the first block, and takes all buffers, to read the file from end to end. */
  void rewind() {
    restart(false, true);
    input();
    position = RunFormat.HEADER_BYTES;
    if (path != null && followsIndex()) {
      path.seekEnd(false);
    }
  }

  /** Goes before the last block ahead of which all rows are below a key; null is above all. */
  void seek(byte @Nullable [] key, boolean backward) {
    restart(backward, false);
    if (path != null && key != null) {
      path.seek(key, at -> startsBelow(at, key));
    } else if (path != null) {
      path.seekEnd(true);
    }
    position = path == null ? run.footer.end() : followsIndex() ? UNKNOWN : path.position();
  }

  private void restart(boolean backward, boolean whole) {
    reverse = backward;
    endToEnd = whole;
    atStart = true;
    bytes = 0;
    rows = 0;
    blocks = 0;
  }

  private boolean startsBelow(long at, byte[] key) {
    position = at;
    loadNamed();
    BlockRows first = new BlockRows(this);
    first.start();
    return !first.skipBelow(key) || first.rowsLeft() < block.count();
  }

  private boolean followsIndex() {
    return reverse || cache != null;
  }

  /**
   * Steps to the next block in the direction of the last seek, and returns whether there is one.
   */
  boolean next() {
    boolean stays = atStart;
    atStart = false;
    bytes += stays ? 0 : block.length();
    loaded = false;
    if (followsIndex()) {
      position = UNKNOWN;
      return path != null && (stays || path.step(reverse));
    }
    if (stays && !endToEnd && path != null) {
      loadNamed();
      return true;
    }
    return walkFrom(stays ? position : input().nextPosition());
  }

  private boolean walkFrom(long start) {
    Footer footer = run.footer;
    for (position = start; position < footer.end(); position = input().nextPosition()) {
      if (load()) {
        rows += block.count();
        blocks++;
        return true;
      }
    }
    if (endToEnd && (rows != footer.rows() || blocks != footer.blocks())) {
      throw damaged(
          "it has %d rows in %d blocks, and its footer says %d in %d"
              .formatted(rows, blocks, footer.rows(), footer.blocks()));
    }
    return false;
  }

  /**
   * Makes the block's bytes available.
   *
   * @param copies whether the caller copies all that it needs of them, even a row over a block long
   */
  void hold(boolean copies) {
    if (loaded) {
      return;
    }
    AtomicLongArray addresses = path == null ? null : path.leaf().cached;
    if (cache == null || path == null || addresses == null) {
      loadNamed();
    } else if (!pin(cache, addresses, path.entry())) {
      loadNamed();
      if (isNearSeek()) {
        int size = RowDirectory.recordBytes(block);
        addresses.set(path.entry(), cache.add(size, (to, at) -> RowDirectory.write(this, to, at)));
      }
    } else if (!copies && block.length() > run.footer.blockBytes() && block.count() == 1) {
      release();
      loadNamed();
    }
  }

  private boolean isNearSeek() {
    return !endToEnd && bytesSinceSeek() < CACHED_BYTES_AFTER_SEEK;
  }

  long bytesSinceSeek() {
    return bytesBefore + bytes;
  }

  private boolean pin(RegionRing ring, AtomicLongArray addresses, int entry) {
    long address = addresses.get(entry);
    if (address == RegionRing.NONE) {
      return false;
    }
    if (ring.isOld(address) && isNearSeek()) {
      address = ring.renew(address);
      addresses.set(entry, address);
    }
    Region region = ring.regionOf(address);
    if (region == null || !region.tryPin()) {
      return false;
    }
    pinned = region;
    RowDirectory.read(region.segment(), ring.offsetOf(address), block);
    return true;
  }

  void release() {
    if (pinned != null) {
      pinned.unpin();
      pinned = null;
    }
  }

  private void loadNamed() {
    position = position();
    if (!load()) {
      throw damaged("the index leads here, where no block of rows starts");
    }
  }

  private boolean load() {
    loaded = input().load(position, reverse ? -bytes : bytes, endToEnd, block);
    return loaded;
  }

  private BlockInput input() {
    if (input == null) {
      input = new BlockInput(budget, run, endToEnd);
    }
    return input;
  }

  long position() {
    return position == UNKNOWN && path != null ? path.position() : position;
  }

  @Override
  public Block block() {
    return block;
  }

  @Override
  public DamagedRunException damaged(String how) {
    return run.input.at(position(), how);
  }

  @Override
  public void close() {
    if (input != null) {
      input.close();
      input = null;
    }
  }
}
