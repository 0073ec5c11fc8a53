package portsplit.report;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** One tab of a headless Chromium, driven through the DevTools protocol. */
final class Browser {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final int PATIENCE_SECONDS = 120;

  /** Script errors, and errors that the browser logs, such as a blocked or failed request. */
  final List<String> errors = new ArrayList<>();

  private final BlockingQueue<String> messages = new LinkedBlockingQueue<>();
  private final Process process;
  private WebSocket socket;
  private String session = "";
  private int calls;

  Browser(Path profile) throws IOException {
    List<String> command = new ArrayList<>();
    command.addAll(List.of("chromium", "--headless", "--disable-gpu", "--disable-quic"));
    command.addAll(List.of("--no-first-run", "--disable-background-networking", "--disable-sync"));
    command.addAll(List.of("--disable-component-update", "--window-size=1100,900"));
    command.addAll(List.of("--remote-debugging-port=0", "--user-data-dir=" + profile));
    if (System.getProperty("user.name").equals("root")) {
      command.add("--no-sandbox"); // it does not start otherwise
    }
    var builder = new ProcessBuilder(command).redirectErrorStream(true);
    process = builder.redirectOutput(profile.resolve("log").toFile()).start();
  }

  void connect(Path profile) throws Exception {
    Path file = profile.resolve("DevToolsActivePort");
    for (int i = 0; !Files.exists(file) || Files.readAllLines(file).size() < 2; i++) {
      assertThat(process.isAlive() && i < 20 * PATIENCE_SECONDS)
          .as(Files.readString(profile.resolve("log")))
          .isTrue();
      Thread.sleep(50);
    }
    URI address = URI.create("ws://127.0.0.1:" + String.join("", Files.readAllLines(file)));
    socket = HttpClient.newHttpClient().newWebSocketBuilder().buildAsync(address, inbox()).join();
    String tab = call("Target.createTarget", Map.of("url", "about:blank")).get("targetId").asText();
    JsonNode attached = call("Target.attachToTarget", Map.of("targetId", tab, "flatten", true));
    session = attached.get("sessionId").asText();
    for (String domain : List.of("Page", "Runtime", "Log")) {
      call(domain + ".enable", Map.of());
    }
  }

  private WebSocket.Listener inbox() {
    var message = new StringBuilder();
    return new WebSocket.Listener() {
      @Override
      public CompletionStage<?> onText(WebSocket from, CharSequence part, boolean last) {
        message.append(part);
        if (last) {
          messages.add(message.toString());
          message.setLength(0);
        }
        return WebSocket.Listener.super.onText(from, part, last);
      }
    };
  }

  private int send(String method, Map<String, ?> parameters) throws IOException {
    var request =
        Map.of("id", ++calls, "sessionId", session, "method", method, "params", parameters);
    socket.sendText(JSON.writeValueAsString(request), true).join();
    return calls;
  }

  private JsonNode await(Predicate<JsonNode> wanted) throws Exception {
    while (true) {
      String text = messages.poll(PATIENCE_SECONDS, TimeUnit.SECONDS);
      assertThat(text).as("an answer from Chromium").isNotNull();
      JsonNode message = JSON.readTree(text);
      if (message.path("method").asText().equals("Runtime.exceptionThrown")
          || message.at("/params/entry/level").asText().equals("error")) {
        errors.add(text);
      }
      if (wanted.test(message)) {
        return message;
      }
    }
  }

  JsonNode call(String method, Map<String, ?> parameters) throws Exception {
    int id = send(method, parameters);
    JsonNode answer = await(message -> message.path("id").asInt() == id);
    assertThat(answer.has("result")).as(answer.toString()).isTrue();
    return answer.get("result");
  }

  void open(Path page) throws Exception {
    send("Page.navigate", Map.of("url", page.toUri().toString()));
    await(message -> message.path("method").asText().equals("Page.loadEventFired"));
  }

  /** The value of an expression, once the page has been drawn. */
  JsonNode value(String expression) throws Exception {
    String drawn =
        "new Promise(done => requestAnimationFrame(() => setTimeout(done))).then(() => (%s))";
    JsonNode result =
        call(
            "Runtime.evaluate",
            Map.of(
                "expression",
                drawn.formatted(expression),
                "awaitPromise",
                true,
                "returnByValue",
                true));
    assertThat(result.has("exceptionDetails")).as(result.toString()).isFalse();
    return result.at("/result/value");
  }

  /** Moves the mouse to a place in an element, given as shares of its width and height. */
  void hover(String element, double x, double y) throws Exception {
    mouse("mouseMoved", element, x, y, 0);
  }

  void click(String element, int times) throws Exception {
    hover(element, 0.5, 0.5);
    for (int count = 1; count <= times; count++) {
      mouse("mousePressed", element, 0.5, 0.5, count);
      mouse("mouseReleased", element, 0.5, 0.5, count);
    }
  }

  void drag(String element, double from, double to) throws Exception {
    hover(element, from, 0.5);
    mouse("mousePressed", element, from, 0.5, 1);
    mouse("mouseMoved", element, to, 0.5, 1);
    mouse("mouseReleased", element, to, 0.5, 1);
  }

  private void mouse(String type, String element, double x, double y, int clicks) throws Exception {
    value(element + ".scrollIntoView({block: 'nearest'})");
    JsonNode box = value(element + ".getBoundingClientRect().toJSON()");
    double left = box.get("x").asDouble() + x * box.get("width").asDouble();
    double top = box.get("y").asDouble() + y * box.get("height").asDouble();
    String button = clicks > 0 ? "left" : "none";
    call(
        "Input.dispatchMouseEvent",
        Map.of("type", type, "x", left, "y", top, "button", button, "clickCount", clicks));
  }

  void close() throws InterruptedException {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.waitFor(10, TimeUnit.SECONDS);
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly); // they would go on writing to the profile
  }
}
