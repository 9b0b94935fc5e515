package dev.codeword.internal.batch;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Reaches the hidden side of a public class, which keeps internal types out of the API. */
public final class Passage {
  private Passage() {}

  /** Returns a constructor of a class in the caller's module. */
  public static MethodHandle constructor(
      MethodHandles.Lookup caller, Class<?> owner, Class<?>... parameters) {
    try {
      return MethodHandles.privateLookupIn(owner, caller)
          .findConstructor(owner, MethodType.methodType(void.class, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }

  /** Returns an instance method of a class in this module. */
  public static MethodHandle method(
      Class<?> owner, String name, Class<?> result, Class<?>... parameters) {
    try {
      return MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
          .findVirtual(owner, name, MethodType.methodType(result, parameters));
    } catch (ReflectiveOperationException e) {
      throw new LinkageError(e.getMessage(), e);
    }
  }
}
