package portsplit.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import portsplit.fmi.archive.Platform;

/** Packs src/test/c/foreign/clocked.c, with one group of its variables. */
public final class ClockedFmu {
  /** {@code y = k + v}, all of the size {@code n}. */
  public static final String ARRAYS =
      """
      <UInt64 name="n" valueReference="7" causality="structuralParameter" variability="fixed" start="2"/>
      <Float64 name="k" valueReference="8" causality="parameter" variability="fixed" start="0"><Dimension valueReference="7"/></Float64>
      <Float64 name="v" valueReference="9" causality="input" start="0"><Dimension valueReference="7"/></Float64>
      <Float64 name="y" valueReference="10" causality="output"><Dimension valueReference="7"/></Float64>
      """;

  /**
   * After s steps it gives the bytes s, 0 and 255, and the stamp 2⁶⁴ - 1 - s. It shows the sum of
   * the bytes that it gets, and the last three digits of the stamp.
   */
  public static final String WIDE_VALUES =
      """
      <Binary name="bytesOut" valueReference="11" causality="output"/>
      <Binary name="bytesIn" valueReference="12" causality="input"><Start value=""/></Binary>
      <Float64 name="total" valueReference="13" causality="output" variability="discrete"/>
      <UInt64 name="stampOut" valueReference="14" causality="output"/>
      <UInt64 name="stampIn" valueReference="15" causality="input" start="0"/>
      <Float64 name="tail" valueReference="16" causality="output" variability="discrete"/>
      """;

  private ClockedFmu() {}

  /**
   * A clock with these attributes, at whose ticks {@code sum} adds {@code u}, and at every second
   * of which the clock {@code second} ticks. It tells {@code interval + growth · ticks} when asked.
   */
  public static String clock(String attributes) {
    return """
    <Clock name="tick" valueReference="1" causality="input" %s/>
    <Float64 name="u" valueReference="2" causality="input" variability="discrete" clocks="1" start="0"/>
    <Float64 name="sum" valueReference="3" causality="output" variability="discrete" clocks="1"/>
    <Clock name="second" valueReference="4" causality="output" intervalVariability="triggered" clocks="1"/>
    <Float64 name="interval" valueReference="5" causality="parameter" variability="tunable" start="0.25"/>
    <Float64 name="growth" valueReference="6" causality="parameter" variability="fixed" start="0"/>
    """
        .formatted(attributes);
  }

  public static void pack(Path file, String variables) throws IOException {
    String xml =
        """
        <fmiModelDescription fmiVersion="3.0" modelName="clocked" instantiationToken="clocked">
        <ModelExchange modelIdentifier="clocked"/>
        <CoSimulation modelIdentifier="clocked" canHandleVariableCommunicationStepSize="true" hasEventMode="true"/>
        <ModelVariables>%s</ModelVariables>
        </fmiModelDescription>
        """
            .formatted(variables);
    Platform host = Platform.host();
    String binary = host.binary(host.tuple(System.getProperty("os.arch")), "clocked");
    Files.write(
        file,
        Zips.pack(
            Map.of(
                "modelDescription.xml", xml.getBytes(UTF_8), binary, ForeignFmu.clockedBinary())));
  }
}
