package portsplit.fmi.instance;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class TokensTest {
  @Test
  void aStreamOfValuesLeavesOnlyThoseThatAreHeld() {
    var tokens = new Tokens();
    double[] held = {tokens.of("held")};
    tokens.keep(held);
    double passed = tokens.of("passed");
    for (int i = 0; i < 64; i++) {
      tokens.of(i + "x".repeat(1 << 20));
    }
    assertThat(tokens.value(held[0])).isEqualTo("held");
    assertThatThrownBy(() -> tokens.value(passed)).hasMessageContaining("lost");
  }
}
