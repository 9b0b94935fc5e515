package dev.codeword.cli.mainframe;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.codeword.cli.io.Input;
import java.util.Optional;
import java.util.regex.Pattern;

/** What a file's first bytes tell of its records, where that goes against what the user said. */
final class Shape {
  /** ASCII's line feed, and EBCDIC's new line and line feed. */
  private static final byte[] NEWLINES = {0x0A, 0x15, 0x25};

  /** A byte-order mark. One of UTF-16 might be a binary number, unless text follows. */
  private static final Pattern MARK =
      Pattern.compile("\\xEF\\xBB\\xBF|\\xFF\\xFE([ -~\\s]\\x00){4}|\\xFE\\xFF(\\x00[ -~\\s]){4}");

  /** A pattern must repeat so often to be more than chance. */
  private static final int MIN_PATTERNS = 8;

  private final byte[] head;
  private final long size;

  Shape(Input input) {
    head = input.head();
    size = input.isCompressed() ? Input.UNKNOWN_SIZE : input.size();
  }

  /** Words a doubt that the records have a fixed length, or this one. */
  Optional<String> doubtLength(int length) {
    if (MARK.matcher(new String(head, ISO_8859_1)).lookingAt()) {
      return Optional.of(
          "its byte-order mark shifts all records; save it without, and not as UTF-16");
    }
    for (byte newline : NEWLINES) {
      int line = lineLength(newline);
      if (line > 0) {
        return Optional.of(looksLike(line) + ", which counts the newline")
            .filter(_ -> line != length);
      }
    }
    if (hasDescriptors(0, head.length, 2) && !startsEvery(length)) {
      return Optional.of("the records seem to start with descriptor words; try --format variable");
    }
    if (isText() && !endsEvery(length, NEWLINES[0])) {
      return Optional.of("this looks like lines of several lengths; try --format lines or csv");
    }
    int period = period(length);
    return period > 0 ? Optional.of(looksLike(period)) : Optional.empty();
  }

  private static String looksLike(int length) {
    return "the records look %d bytes long; try --record-length %d".formatted(length, length);
  }

  /** Words a doubt that each descriptor word starts a record. */
  Optional<String> doubtDescriptors() {
    int first = head.length < Descriptor.BYTES ? -1 : Descriptor.length(head, 0);
    return first > 0 && hasDescriptors(Descriptor.BYTES, first, 1)
        ? Optional.of("the records look like blocks of records; transfer them without block words")
        : Optional.empty();
  }

  /** Returns the least distance at which a newline recurs all through the head, or 0. */
  private int lineLength(byte newline) {
    for (int length = 2; 2 * length <= head.length; length++) {
      // Among a few binary records, two newlines prove nothing.
      if (endsEvery(length, newline) && (4 * length <= head.length || isText())) {
        return length;
      }
    }
    return 0;
  }

  private boolean endsEvery(int length, byte newline) {
    for (int at = length - 1; at < head.length; at += length) {
      if (head[at] != newline) {
        return false;
      }
    }
    return true;
  }

  private boolean startsEvery(int length) {
    for (int at = 0; at + Descriptor.BYTES <= head.length; at += length) {
      if (Descriptor.length(head, at) != length) {
        return false;
      }
    }
    return true;
  }

  /** Returns whether at least so many records with descriptors fill a range, as far as it shows. */
  private boolean hasDescriptors(int from, int to, int least) {
    int count = 0;
    int at = from;
    for (; at + Descriptor.BYTES <= Math.min(to, head.length); count++) {
      int length = Descriptor.length(head, at);
      if (length < 0) {
        return false;
      }
      at += length;
    }
    return count >= least && (at == to || to >= Input.HEAD_BYTES);
  }

  /** Returns whether the head has several lines, and no other control characters. */
  private boolean isText() {
    int lines = 0;
    for (byte value : head) {
      if (value >= 0 && value < ' ' && value != '\n' && value != '\r' && value != '\t') {
        return false;
      }
      lines += value == '\n' ? 1 : 0;
    }
    return lines > 1;
  }

  private boolean divides(int length) {
    return size == Input.UNKNOWN_SIZE || size % length == 0;
  }

  /**
   * Returns a length at which digits, letters and blanks recur far better than at the given one, or
   * 0. Long runs of one kind recur at any short length, so half of it must do far worse too.
   */
  private int period(int given) {
    byte[] kinds = new byte[head.length];
    for (int at = 0; at < head.length; at++) {
      kinds[at] = kind(head[at] & 0xFF);
    }
    double bar = 2 * given > head.length ? 0 : misfit(kinds, given) / 2;
    int best = 0;
    for (int length = 4; bar > 0 && MIN_PATTERNS * length <= head.length; length++) {
      if (length % given != 0 && divides(length)) {
        double misfit = misfit(kinds, length);
        if (misfit < bar && misfit < misfit(kinds, length / 2) / 2) {
          best = length;
          // A multiple of it fits about as well, and is not the answer.
          bar = misfit * 0.75;
        }
      }
    }
    return best;
  }

  /** Returns the part of the bytes whose kind is not that of the byte so far behind them. */
  private static double misfit(byte[] kinds, int distance) {
    int differences = 0;
    for (int at = distance; at < kinds.length; at++) {
      differences += kinds[at] == kinds[at - distance] ? 0 : 1;
    }
    return (double) differences / (kinds.length - distance);
  }

  /** Tells digits, letters and blanks apart, in ASCII and EBCDIC alike. */
  private static byte kind(int value) {
    if ((value >> 4 == 0x3 || value >> 4 == 0xF) && (value & 0xF) <= 9) {
      return 1;
    }
    boolean letter = (value > 0x40 && value <= 'z') || (value >= 0xC1 && value <= 0xE9);
    return (byte) (letter ? 2 : value == 0x20 || value == 0x40 ? 3 : 0);
  }
}
