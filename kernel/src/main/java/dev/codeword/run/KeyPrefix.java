package dev.codeword.run;

import java.lang.foreign.MemorySegment;

/**
 * The leading part of each key that a file's filter holds. Pass a {@link
 * dev.codeword.forest.UserKey}: no look-up asks a filter by a prefix of your own. Several threads
 * may call it at once.
 */
public interface KeyPrefix {
  /**
   * Returns the name that files store, from 1 to 255 characters. A filter serves only look-ups by a
   * prefix of the same name, so two that differ must never share one.
   */
  String name();

  /** Returns the length of a key's prefix. The segment is valid only during the call. */
  int length(MemorySegment segment, long keyOffset, int keyLength);
}
