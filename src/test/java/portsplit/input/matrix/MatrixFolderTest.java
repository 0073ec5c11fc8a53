package portsplit.input.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static portsplit.input.Samples.refused;
import static portsplit.input.Samples.rows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import portsplit.model.Matrices;

/** In the texts of this test, a slash stands for a line end. */
class MatrixFolderTest {
  @TempDir Path folder;

  @BeforeEach
  void writeAnOscillator() throws IOException {
    write("J.mtx", "coordinate integer skew-symmetric/2 2 1/2 1 -1");
    write("g.MTX", "array real general/2 1/3/5");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "coordinate real general/2 2 4/1 1 4/2 1 -0.001/1 2 -0.001/2 2 1.125",
        "coordinate real symmetric/% note//2 2 3/1 1 4/2 1 -1e-3/2 2 1.125 % last//",
        "COORDINATE Real Symmetric/2 2 3/1\t1\t4,0/1 2 -0,001/ 2  2 1,125",
        "coordinate double symmetric/2 2 4/1 1 1./1 1 +3/2.0e0 1.0e0 -1.0D-3/2 2 .1125d+01",
        "array real general/2 2/4/-0.001/-0.001/1.125",
        "array real symmetric/2 2/4/-0.001/1.125",
      })
  void everyFormGivesTheSameMatrix(String text) throws IOException {
    write("Q.mtx", text);
    assertThat(rows(read().q())).containsExactly(4, -0.001, -0.001, 1.125);
  }

  @Test
  void arraysRunColumnByColumn() throws IOException {
    write("J.mtx", "array real skew-symmetric/3 3/1/2/3");
    write("g.MTX", "array integer general/3 2/1/2/3/4/5/6");
    assertThat(rows(read().j())).containsExactly(0, -1, -2, 1, 0, -3, 2, 3, 0);
    assertThat(rows(read().inputMatrix())).containsExactly(1, 4, 2, 5, 3, 6);
  }

  @Test
  void rIsZeroAndQTheIdentityUnlessGiven() {
    assertThat(rows(read().r())).containsOnly(0);
    assertThat(rows(read().q())).containsExactly(1, 0, 0, 1);
    assertThat(read().notes()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"body_Q.mtx", "H.mtx", "Q.csv"})
  void aDefaultBesideAnUnreadMatrixIsNoted(String name) throws IOException {
    write(name, "array real symmetric/2 2/3/0/7");
    assertThat(read().notes()).contains("there is no Q, so it is the identity; not read: " + name);
  }

  /** {@code 2 x₁' = -6 x₁ + 7 x₂ + 3 u}, {@code 4 x₂' = -3 x₁ + 5 u}, {@code y = 9 x₁ + 35 x₂}. */
  @Test
  void aDiagonalEKeepsTheUsersStates() throws IOException {
    write("E.mtx", "array real symmetric/2 2/2/0/4");
    write("Q.mtx", "array real symmetric/2 2/3/0/7");
    write("R.mtx", "array real symmetric/2 2/2/0/0");
    write("S.mtx", "array real general/1 1/0");
    Matrices model = read();
    assertThat(rows(model.a())).containsExactly(-3, 3.5, -0.75, 0);
    assertThat(rows(model.inputMatrix())).containsExactly(1.5, 1.25);
    assertThat(rows(model.q())).containsExactly(6, 0, 0, 28);
  }

  @Test
  void withEItIsEqThatMustBeSymmetric() throws IOException {
    write("E.mtx", "array real symmetric/2 2/2/0/4");
    write("Q.mtx", "array real general/2 2/3/1/2/7");
    assertThat(rows(read().q())).containsExactly(6, 4, 4, 28);
    write("Q.mtx", "array real general/2 2/3/1/1/7");
    refused(this::read, "Q is not symmetric", "Q is E*Q");
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      textBlock =
          """
          E.mtx => array real general/2 2/1/0.5/0/1 => E is not symmetric: E(1,2) = 0 and E(2,1) = 0.5
          E.mtx => array real symmetric/2 2/1/0/0 => port port1 sets a stored quantity directly
          E.mtx => array real general/1 1/1 => E is 1 x 1, but J is 2 x 2
          P.mtx => array real general/2 1/0/2 => [R P; P' S] is not positive semi-definite
          S.mtx => array real general/1 1/-2 => S(1,1) = -2 is negative
          N.mtx => array real skew-symmetric/2 2/1 => N is 2 x 2, but must be 1 x 1
          B.mtx => array real general/2 1/3/6 => B and G both name the input matrix
          B.mtx => array real general/1 1/3 => B and G both name the input matrix
          Q.mtx.txt => array real general/1 1/1 => holds 'Q.mtx.txt' but no Q.mtx
          R.mtx => array real symmetric/2 2/1/0/-1 => R(2,2) = -1 is negative
          R.mtx => array complex general/1 1/1 0 => R.mtx:1: a complex matrix
          R.mtx => array real symetric => did you mean 'symmetric'?
          R.mtx => array real symmetric/2 3 => R.mtx:2: only a square matrix
          R.mtx => array real general/2 2/1/2/3 => ends after 3 of its 4 entries
          R.mtx => array real general/1 1/1/2 => R.mtx:4: more entries than the 1
          R.mtx => array real general/1 1/nan => R.mtx:3: entry (1,1) is 'nan'
          R.mtx => array real general/1 1/1,234 => R.mtx:3: '1,234' could mean 1.234 or 1234
          R.mtx => array real general/100000 100000 => claims to store 10000000000 entries
          R.mtx => coordinate real general/99999999999 2 0 => at most 10000000 states
          R.mtx => coordinate real general/2 2 1/0 1 1 => R.mtx:3: row 0 is outside
          R.mtx => coordinate real general/2 2 1/1 1 => expected ROW COLUMN VALUE, but found '1 1'
          R.mtx => coordinate real symmetric/2 2 2/1 2 1/2 1 1 => lists both (2,1) and (1,2)
          """)
  void refusalsNameThePlaceAndTheCause(String file, String text, String message)
      throws IOException {
    write(file, text);
    refused(this::read, folder.toString(), message);
  }

  @Test
  void missingFiles() throws IOException {
    refused(() -> MatrixFiles.read(folder.resolve("J.mtx")), "name the folder");
    refused(() -> MatrixFiles.read(folder.resolve("absent")), "no such file or folder");
    Files.delete(folder.resolve("g.MTX"));
    refused(this::read, "has no B.mtx; it holds J.mtx");
  }

  private Matrices read() {
    return MatrixFiles.read(folder);
  }

  private void write(String file, String text) throws IOException {
    Files.writeString(folder.resolve(file), "%%MatrixMarket matrix " + text.replace('/', '\n'));
  }
}
