package dev.codeword.internal.resource;

import dev.codeword.memory.MemoryBudget;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;

/** Things to close together, the last added first, whatever fails. */
public final class Resources implements AutoCloseable {
  private final Deque<AutoCloseable> open = new ArrayDeque<>(3);

  public <T extends AutoCloseable> T add(T resource) {
    open.push(resource);
    return resource;
  }

  public Resources addAll(Iterable<? extends AutoCloseable> resources) {
    resources.forEach(open::push);
    return this;
  }

  /** Counts heap against a budget until closing. If it does not fit, closes everything. */
  public void reserve(MemoryBudget budget, long bytes) {
    closeIfThrows(
        () -> {
          budget.reserve(bytes);
          return add(() -> budget.release(bytes));
        });
  }

  /** Returns what {@code work} returns; if it throws, closes everything first. */
  public <T> T closeIfThrows(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | Error e) {
      closeAfter(e, this);
      throw e;
    }
  }

  /** Closes a resource after a failure, which remains the one to report. */
  public static void closeAfter(Throwable failure, AutoCloseable resource) {
    try {
      resource.close();
    } catch (Exception | Error e) {
      suppress(failure, e);
    }
  }

  /** Closes everything, throws the first failure and suppresses the rest. */
  @Override
  public void close() {
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (RuntimeException | Error e) {
        closeAfter(e, this);
        throw e;
      } catch (Exception e) {
        closeAfter(e, this);
        throw e instanceof IOException io ? unchecked(io) : new IllegalStateException(e);
      }
    }
  }

  /** Wraps an I/O failure, keeping its message. */
  public static UncheckedIOException unchecked(IOException e) {
    return new UncheckedIOException(e.getMessage() == null ? e.toString() : e.getMessage(), e);
  }

  /**
   * Returns what a handle or another thread has thrown, to be thrown on. An error is thrown here.
   */
  public static RuntimeException rethrown(Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
  }

  private static void suppress(Throwable failure, Throwable other) {
    if (!failure.equals(other)) {
      failure.addSuppressed(other);
    }
  }
}
