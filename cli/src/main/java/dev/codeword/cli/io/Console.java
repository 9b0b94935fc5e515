package dev.codeword.cli.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileInputStream;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.WritableByteChannel;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * The standard streams, which commands use and never close.
 *
 * @param terminal whether a person is watching {@code err}
 */
public record Console(
    ReadableByteChannel in, WritableByteChannel out, PrintWriter err, boolean terminal) {
  /** Returns to the start of a terminal's line, and erases the line. */
  public static final String ERASE_LINE = "\r\033[K";

  private static final int MAX_MESSAGE_CHARS = 600;
  private static final int PATIENCE_MILLIS = 1500;

  /** Returns the process's own streams. Java cannot ask about a terminal, so the launcher tells. */
  public static Console system() {
    return new Console(
        new FileInputStream(FileDescriptor.in).getChannel(),
        new FileOutputStream(FileDescriptor.out).getChannel(),
        new PrintWriter(System.err, true, UTF_8),
        Boolean.getBoolean("codeword.terminal") && !"dumb".equals(System.getenv("TERM")));
  }

  /** Writes a message to standard error as one short line, whatever it quotes. */
  public void say(String message) {
    String brief = Words.shorten(message, MAX_MESSAGE_CHARS);
    String line = brief.replace("\n", "\\n").replace("\r", "\\r").replace("\t", "\\t");
    err.println((terminal ? ERASE_LINE : "") + "codeword: " + line.replaceAll("\\p{Cc}", "?"));
    err.flush();
  }

  /**
   * Returns whether standard input brings a byte, or nothing if it has not told within a moment.
   * That byte is lost.
   */
  public Optional<Boolean> hasInput() {
    if (Optional.ofNullable(System.console()).filter(java.io.Console::isTerminal).isPresent()) {
      return Optional.of(false);
    }
    FutureTask<Boolean> read = new FutureTask<>(() -> in.read(ByteBuffer.allocate(1)) > 0);
    Thread.ofPlatform().daemon().start(read);
    try {
      return Optional.of(read.get(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
    } catch (ExecutionException e) {
      return Optional.of(false);
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return Optional.empty();
    }
  }

  /** Returns a buffered writer to standard output that throws, unchecked, when a write fails. */
  public PrintWriter text() {
    Output output = Output.standard(this);
    OutputStream bytes =
        new OutputStream() {
          @Override
          public void write(int b) {
            write(new byte[] {(byte) b}, 0, 1);
          }

          @Override
          public void write(byte[] array, int offset, int length) {
            output.write(ByteBuffer.wrap(array, offset, length));
          }
        };
    return new PrintWriter(bytes, false, UTF_8);
  }
}
