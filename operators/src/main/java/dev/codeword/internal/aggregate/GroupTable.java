package dev.codeword.internal.aggregate;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.column.Hash;
import dev.codeword.internal.plan.Room;
import dev.codeword.internal.resource.Resources;
import dev.codeword.internal.vector.Block;
import dev.codeword.memory.MemoryBudget;
import java.lang.foreign.MemorySegment;
import java.util.List;

/**
 * Finds the record of each row's group, off heap, while there is room for the groups.
 *
 * <pre>
 * index   | slot:4 |, or 0 where there is none; so the first record has no tag
 * record  | tag:8 | key offset:4 | key length:4 | the folds' words |
 * </pre>
 */
final class GroupTable implements AutoCloseable {
  static final int HEADER_BYTES = 16;

  /** What the records and the keys start with. */
  static final int FIRST_BYTES = 8 * 1024;

  private static final int KEY_OFFSET = 8;
  private static final int KEY_LENGTH = 12;
  private static final int MOST_BLOCK_BYTES = 1 << 30;

  /** Few groups lie beyond their first place, so the branches of a search are predicted. */
  private static final int PLACES_PER_RECORD = 4;

  private final Tags keys;
  private final Block records;
  private final int stride;
  private final Block index;
  private final Block bytes;
  private final long[] tags;

  private Room room;
  private int shift;

  /**
   * One multiplication spreads neighbouring numbers more evenly than chance would. Once it has
   * crowded some keys, all bits are mixed instead.
   */
  private boolean mixes;

  /** The places by which all groups together lie behind their first. */
  private long displacement;

  private int end;
  private int usedBytes;

  GroupTable(MemoryBudget budget, Room room, Tags keys, Folds folds) {
    this.room = room;
    this.keys = keys;
    records = folds.records;
    stride = folds.stride;
    index = new Block(budget);
    bytes = new Block(budget);
    tags = keys.words;

    end = stride;
  }

  /** Gives tags their slots, until a new group has no room, and returns where it stopped. */
  int assign(int from, int to, int[] slots) {
    if (records.size() == 0) {
      resize(Math.max(2, Integer.highestOneBit(FIRST_BYTES / stride)));
      records.clear(0, Long.BYTES);
    }
    guess(from, to, slots);
    for (int row = from; (row = firstInDoubt(row, to, slots)) < to; row++) {
      slots[row] = Bytes.getInt(index.segment(), search(row));
      if (slots[row] == 0 && (slots[row] = insert(row)) == 0) {
        return row;
      }
    }
    return to;
  }

  /** Gives each row the slot at its first place, in a loop whose cache misses overlap. */
  private void guess(int from, int to, int[] slots) {
    MemorySegment places = index.segment();
    for (int row = from; row < to; row++) {
      slots[row] = Bytes.getInt(places, placeOf(tags[row]));
    }
  }

  private int firstInDoubt(int from, int to, int[] slots) {
    MemorySegment groups = records.segment();
    for (int row = from; row < to; row++) {
      if (Bytes.getLong(groups, slots[row]) != tags[row] || tags[row] < 0) {
        return row;
      }
    }
    return to;
  }

  /** Returns the place of a row's group in the index, or the vacant one where it belongs. */
  private long search(int row) {
    MemorySegment places = index.segment();
    long tag = tags[row];
    long place = placeOf(tag);
    for (int slot;
        (slot = Bytes.getInt(places, place)) != 0
            && (Bytes.getLong(records.segment(), slot) != tag
                || (tag < 0 && !hasKey(slot, row))); ) {
      place = (place + Integer.BYTES) & (places.byteSize() - 1);
    }
    return place;
  }

  private long placeOf(long tag) {
    return (Hash.spread(mixes ? Hash.mix(tag ^ keys.seed) : tag) >>> shift) * Integer.BYTES;
  }

  private boolean hasKey(int slot, int row) {
    return keys.hasKey(row, bytes.segment(), keyOffset(slot), keyLength(slot));
  }

  /** Returns the slot of a new group, or 0 if there is no room for it. */
  private int insert(int row) {
    int length = keys.keyLength(row);
    int offset = end < records.size() || tryDouble() ? claim(length, size() == 0) : -1;
    if (offset < 0) {
      return 0;
    }
    int slot = end;
    keys.writeKey(row, bytes.segment(), offset);
    records.clear((long) slot + HEADER_BYTES, (long) slot + stride);
    Bytes.setLong(records.segment(), slot, tags[row]);
    Bytes.setLong(
        records.segment(), (long) slot + KEY_OFFSET, offset | (long) length << Integer.SIZE);
    end += stride;
    var _ = enter(slot);
    return slot;
  }

  /**
   * Returns the offset of so many new {@link #bytes}, or -1 if there is no room. The first group
   * {@code mustFit}, and the operator's least has room for it.
   */
  int claim(int length, boolean mustFit) {
    long needed = (long) usedBytes + length + Bytes.SLACK;
    if (needed > bytes.size()) {
      long doubled = Math.max(needed, 2 * bytes.size());
      if (mustFit) {
        bytes.resize(Math.max(needed, FIRST_BYTES), usedBytes);
      } else if (doubled <= MOST_BLOCK_BYTES && room.fits(heldBytes() + doubled)) {
        bytes.resize(doubled, usedBytes);
      } else {
        return -1;
      }
    }
    usedBytes += length;
    return usedBytes - length;
  }

  private boolean tryDouble() {
    boolean fits =
        2 * records.size() <= MOST_BLOCK_BYTES
            && room.fits(heldBytes() + 2 * records.size() + index.size());
    if (fits) {
      resize(2 * (int) (records.size() / stride));
    }
    return fits;
  }

  private void resize(int capacity) {
    records.resize((long) capacity * stride, records.size());
    index.resize((long) capacity * PLACES_PER_RECORD * Integer.BYTES, 0);
    shift = Long.numberOfLeadingZeros((long) capacity * PLACES_PER_RECORD - 1);
    enterAll();
  }

  private void enterAll() {
    index.clear(0, index.size());
    displacement = 0;
    for (int slot = stride; slot < end && enter(slot); ) {
      slot += stride;
    }
  }

  /** Puts a group into the index, and returns false if that had to be built anew with all. */
  private boolean enter(int slot) {
    MemorySegment places = index.segment();
    long place = placeOf(Bytes.getLong(records.segment(), slot));
    for (; Bytes.getInt(places, place) != 0; displacement++) {
      place = (place + Integer.BYTES) & (places.byteSize() - 1);
    }
    Bytes.setInt(places, place, slot);
    // Random places would give about one for every six groups.
    if (mixes || displacement * stride <= end / 2 + FIRST_BYTES / 8) {
      return true;
    }
    mixes = true;
    enterAll();
    return false;
  }

  long heldBytes() {
    return records.size() + index.size() + bytes.size();
  }

  /** Returns the number of groups. Their slots are the multiples of the stride, from once on. */
  int size() {
    return end / stride - 1;
  }

  MemorySegment bytes() {
    return bytes.segment();
  }

  int keyOffset(int slot) {
    return Bytes.getInt(records.segment(), (long) slot + KEY_OFFSET);
  }

  int keyLength(int slot) {
    return Bytes.getInt(records.segment(), (long) slot + KEY_LENGTH);
  }

  /** Forgets all groups, and keeps the memory. */
  void clear() {
    end = stride;
    usedBytes = 0;
    enterAll();
  }

  /** Forgets all groups, and grows anew within another room. */
  void restartIn(Room other) {
    close();
    clear();
    room = other;
  }

  @Override
  public void close() {
    new Resources().addAll(List.of(records, index, bytes)).close();
  }
}
