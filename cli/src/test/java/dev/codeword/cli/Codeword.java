package dev.codeword.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.codeword.cli.io.Console;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A run of the command in this JVM.
 *
 * @param bytes its standard output
 * @param err its standard error
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
public record Codeword(int status, byte[] bytes, String err) {
  /** Runs a line of words that spaces separate, and then further arguments as they are. */
  public static Codeword run(String words, Object... more) {
    return pipe(new byte[0], words, more);
  }

  public static Codeword pipe(String input, String words, Object... more) {
    return pipe(input.getBytes(UTF_8), words, more);
  }

  public static Codeword pipe(byte[] input, String words, Object... more) {
    return pipe(Channels.newChannel(new ByteArrayInputStream(input)), words, more);
  }

  public static Codeword pipe(ReadableByteChannel input, String words, Object... more) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    StringWriter err = new StringWriter();
    Console console = new Console(input, Channels.newChannel(out), new PrintWriter(err), false);
    int status = Main.run(console, arguments(words, more).toArray(String[]::new));
    return new Codeword(status, out.toByteArray(), err.toString());
  }

  static List<String> arguments(String words, Object... more) {
    return Stream.concat(Pattern.compile(" +").splitAsStream(words), Arrays.stream(more))
        .map(Object::toString)
        .toList();
  }

  /** Returns the output of a run that must have succeeded. */
  public byte[] result() {
    assertEquals(0, status, err);
    return bytes;
  }

  /** Returns the output, as text, of a run that must have succeeded. */
  public String out() {
    return new String(result(), UTF_8);
  }

  /** Returns a counter that {@code --stats} printed. */
  public long counter(String name) {
    Matcher line = Pattern.compile("(?m)^" + name + ": (\\d+)$").matcher(err);
    assertTrue(line.find(), err);
    return Long.parseLong(line.group(1));
  }

  /** Asserts status 2, and one line that has all the parts. */
  public void assertFails(String... parts) {
    assertEquals(2, status, err);
    assertEquals(1, err.lines().filter(line -> !line.startsWith("codeword: note:")).count(), err);
    assertSays(parts);
  }

  public void assertSays(String... parts) {
    for (String part : parts) {
      assertTrue(err.contains(part), () -> "no '" + part + "' in: " + err);
    }
  }
}
