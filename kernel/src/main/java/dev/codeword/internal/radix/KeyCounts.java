package dev.codeword.internal.radix;

import dev.codeword.internal.bytes.Bytes;
import dev.codeword.internal.load.RowLayout;
import dev.codeword.internal.load.Stretch;
import java.lang.foreign.MemorySegment;
import java.util.Arrays;

/** Counts bare rows by their keys, up to some number of those. It is for one thread. */
final class KeyCounts {
  /** A table this empty seldom takes a second probe. */
  private static final int SLOTS_PER_KEY = 4;

  /** Up to a size that stays in L2, it is emptier still. */
  private static final int ROOMY_SLOTS_PER_KEY = 32;

  private static final int MAX_ROOMY_SLOTS = 1 << 16;
  private static final int FIRST_KEYS = 64;

  /**
   * Keys that come in turns look countless until their first round ends, so fewer are not judged.
   */
  private static final int MIN_JUDGED_KEYS = 2048;

  private static final long ODD = 0x9E37_79B9_7F4A_7C15L;

  private final int mostKeys;

  /**
   * For each key in the order of arrival, its two words and its rows. A lone word is paired with 0.
   */
  long[] words = new long[2 * FIRST_KEYS];

  int[] counts = new int[FIRST_KEYS];
  int size;

  /**
   * The keys' numbers. The first key has no slot, so 0 marks those that are free. Frequent keys
   * come early, and so take one probe.
   */
  private int[] slots;

  KeyCounts(int mostKeys) {
    this.mostKeys = mostKeys;
    slots = newSlots();
  }

  private int[] newSlots() {
    int roomy =
        Math.min(
            ROOMY_SLOTS_PER_KEY * counts.length,
            Math.min(SLOTS_PER_KEY * Integer.highestOneBit(mostKeys), MAX_ROOMY_SLOTS));
    return new int[Math.max(SLOTS_PER_KEY * counts.length, roomy)];
  }

  /** Counts rows, and returns false if their keys are too many, or are likely to become so. */
  boolean count(Stretch stretch) {
    MemorySegment page = stretch.page().asSlice(stretch.start());
    boolean pairs = stretch.layout() == RowLayout.PAIR;
    for (int row = 0, rows = stretch.rows(); row < rows; ) {
      long at = (long) row * stretch.layout().width();
      if (!add(Bytes.getLong(page, at), pairs ? Bytes.getLong(page, at + Long.BYTES) : 0, 1)) {
        return false;
      }
      row = pairs ? countPairs(page, row + 1, rows) : countWords(page, row + 1, rows);
    }
    return true;
  }

  /** Counts rows up to the first that one probe does not find, and returns that. */
  private int countWords(MemorySegment page, int from, int to) {
    for (int row = from; row < to; row++) {
      long word = Bytes.getLong(page, (long) row * Long.BYTES);
      int key = slots[hash(word, 0) & (slots.length - 1)];
      if (words[2 * key] != word) {
        return row;
      }
      counts[key]++;
    }
    return to;
  }

  private int countPairs(MemorySegment page, int from, int to) {
    for (int row = from; row < to; row++) {
      long first = Bytes.getLong(page, (long) row * RowLayout.PAIR_BYTES);
      long second = Bytes.getLong(page, (long) row * RowLayout.PAIR_BYTES + Long.BYTES);
      int key = slots[hash(first, second) & (slots.length - 1)];
      if (!has(key, first, second)) {
        return row;
      }
      counts[key]++;
    }
    return to;
  }

  private static int hash(long first, long second) {
    long mixed = first * ODD + second;
    return (int) (((mixed ^ mixed >>> Integer.SIZE) * ODD) >>> 40);
  }

  private boolean has(int key, long first, long second) {
    return ((words[2 * key + 1] ^ second) | (words[2 * key] ^ first)) == 0;
  }

  /** Returns the slot that has a key, or that is free for it. */
  private int slotOf(long first, long second) {
    int slot = hash(first, second) & (slots.length - 1);
    while (slots[slot] != 0 && !has(slots[slot], first, second)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean add(long first, long second, int count) {
    int slot = slotOf(first, second);
    int key = slots[slot];
    if (key == 0 && (size == 0 || !has(0, first, second))) {
      if (size == mostKeys
          || (size == counts.length && size >= MIN_JUDGED_KEYS && expectedKeys() > mostKeys)) {
        return false;
      } else if (size == counts.length) {
        grow();
        slot = slotOf(first, second);
      }
      key = size++;
      slots[slot] = key;
      words[2 * key] = first;
      words[2 * key + 1] = second;
    }
    counts[key] += count;
    return true;
  }

  /** Chao's lower estimate of all keys, from those that have come once and twice so far. */
  private long expectedKeys() {
    long once = 0;
    long twice = 0;
    for (int count : counts) {
      once += count == 1 ? 1 : 0;
      twice += count == 2 ? 1 : 0;
    }
    return size + once * (once - 1) / (2 * (twice + 1));
  }

  private void grow() {
    counts = Arrays.copyOf(counts, 2 * size);
    words = Arrays.copyOf(words, 2 * counts.length);
    slots = newSlots();
    for (int key = 1; key < size; key++) {
      slots[slotOf(words[2 * key], words[2 * key + 1])] = key;
    }
  }

  /** Adds another table's counts, and returns false if the keys are too many. */
  boolean addAll(KeyCounts other) {
    for (int key = 0; key < other.size; key++) {
      if (!add(other.words[2 * key], other.words[2 * key + 1], other.counts[key])) {
        return false;
      }
    }
    return true;
  }
}
