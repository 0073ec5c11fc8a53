package portsplit.input;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.ejml.data.DMatrixRMaj;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.ops.DConvertMatrixStruct;
import portsplit.model.InputException;

/** What the tests of the readers share. */
public final class Samples {
  private Samples() {}

  public static byte[] mat(String name) throws IOException {
    try (InputStream in = Samples.class.getResourceAsStream("/matrices/" + name + ".mat")) {
      return Objects.requireNonNull(in).readAllBytes();
    }
  }

  /** The entries, row by row. */
  public static double[] rows(DMatrixSparseCSC matrix) {
    return DConvertMatrixStruct.convert(matrix, (DMatrixRMaj) null).data;
  }

  public static void refused(ThrowingCallable call, String... parts) {
    assertThatThrownBy(call).isInstanceOf(InputException.class).hasMessageContainingAll(parts);
  }
}
