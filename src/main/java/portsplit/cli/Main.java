package portsplit.cli;

import java.io.PrintWriter;
import java.nio.charset.Charset;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;
import portsplit.model.InputException;
import portsplit.model.Names;
import portsplit.model.RunException;
import portsplit.model.Version;
import portsplit.system.Engine;

/** The entry point. Exit status: 0 done, 1 the run failed, 2 bad input. */
@Command(
    name = "portsplit",
    description = "Co-simulation that cannot invent energy.",
    version = Version.TOOL,
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    sortOptions = false,
    usageHelpAutoWidth = false,
    usageHelpWidth = 100,
    synopsisSubcommandLabel = "COMMAND",
    footerHeading = "%nExamples:%n",
    footer = {
      "  portsplit run fmus/singlerate/system.toml",
      "  portsplit export fmus/singlerate/system.toml --out out --ssp",
      "  portsplit run --help",
      "%nExit status: 0 done, 1 the run failed, 2 bad input."
    })
public final class Main {
  private static final int FAILED = 1;
  private static final int BAD_INPUT = 2;

  private Main() {}

  public static void main(String[] args) {
    var out = new PrintWriter(System.out, true, Charset.defaultCharset());
    var err = new PrintWriter(System.err, true, Charset.defaultCharset());
    System.exit(execute(out, err, args));
  }

  private static Map<String, Supplier<Object>> commands() {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("run", RunCommand::new);
    commands.put("export", ExportCommand::new);
    commands.put("check", CheckCommand::new);
    commands.put("compare", CompareCommand::new);
    commands.put("modes", ModesCommand::new);
    commands.put("response", ResponseCommand::new);
    commands.put("converge", ConvergeCommand::new);
    commands.put("sweep", SweepCommand::new);
    commands.put("reproduce", ReproduceCommand::new);
    commands.put("completion", CompletionCommand::new);
    return commands;
  }

  /** Runs one command line, and returns its exit status. */
  public static int execute(PrintWriter out, PrintWriter err, String... args) {
    var line = new CommandLine(new Main());
    Map<String, Supplier<Object>> commands = commands();
    String named = args.length == 0 || args[0].equals("help") ? "-" : args[0];
    if (!named.startsWith("-") && !commands.containsKey(named)) {
      err.println("portsplit: " + Names.unknown("command", named, commands.keySet()));
      err.flush();
      return BAD_INPUT;
    }
    // Reading a command's annotations takes time, so only the one that is named is added.
    if (!named.startsWith("-") && !named.equals("completion")) {
      commands.keySet().retainAll(Set.of(named));
    }
    commands.put("help", CommandLine.HelpCommand::new);
    commands.forEach((name, command) -> line.addSubcommand(name, command.get()));
    line.setOut(out).setErr(err).setExpandAtFiles(false);
    line.registerConverter(Double.class, Main::number)
        .registerConverter(double.class, Main::number);
    line.registerConverter(Engine.class, Main::engine);
    line.setParameterExceptionHandler((e, ignored) -> misused(e, err));
    line.setExecutionExceptionHandler((e, command, parsed) -> failed(e, err));
    try {
      return line.execute(args);
    } catch (OutOfMemoryError e) {
      err.println("portsplit: out of memory; give Java more, as in JAVA_OPTS=-Xmx16g");
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static Double number(String text) {
    try {
      return Double.valueOf(text);
    } catch (NumberFormatException e) {
      throw new CommandLine.TypeConversionException(
          "'" + text + "' is not a number such as 0.001 or 1e-3");
    }
  }

  private static Engine engine(String name) {
    try {
      return Names.choice("engine", name, Engine.values());
    } catch (InputException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }

  private static String cause(CommandLine.ParameterException e) {
    if (e instanceof CommandLine.UnmatchedArgumentException unmatched
        && unmatched.isUnknownOption()) {
      String option = unmatched.getUnmatched().get(0).split("=", 2)[0];
      return Names.unknown(
          "option", option, e.getCommandLine().getCommandSpec().optionsMap().keySet());
    }
    return String.valueOf(e.getMessage());
  }

  private static int misused(CommandLine.ParameterException e, PrintWriter err) {
    err.println("portsplit: " + cause(e));
    if (e.getCommandLine().getParent() == null
        && !(e instanceof CommandLine.UnmatchedArgumentException)) {
      e.getCommandLine().usage(err);
    } else {

      err.println("See '" + e.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
    }
    return BAD_INPUT;
  }

  private static int failed(Exception e, PrintWriter err) {
    if (e instanceof InputException || e instanceof RunException) {
      err.println("portsplit: " + e.getMessage());
      return e instanceof InputException ? BAD_INPUT : FAILED;
    }
    err.println("portsplit: internal error: " + e + " (set PORTSPLIT_TRACE=1 to see where)");
    if (System.getenv("PORTSPLIT_TRACE") != null) {
      e.printStackTrace(err);
    }
    return FAILED;
  }
}
