package portsplit.report;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Properties;
import java.util.Set;
import portsplit.model.Version;

/**
 * One HTML file that works offline. Its parts stand in the order of the calls, and every string is
 * shown as text.
 *
 * <pre>{@code
 * Page page = new Page("Step study").paragraph("Against the exact solution.");
 * page.plot(new Plot("Error", "step (s)", "error").logX().logY().markers().series("strang", h, e));
 * files.write("study.html", page::writeTo);
 * }</pre>
 */
public final class Page {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; \
      script-src 'unsafe-inline'; style-src 'unsafe-inline'">
      """;

  private final String title;
  private final StringBuilder body = new StringBuilder();
  private final List<Figure> figures = new ArrayList<>();

  public Page(String title) {
    this.title = title;
    element("h1", "", title);
  }

  public Page heading(String text) {
    return element("h2", "", text);
  }

  public Page paragraph(String text) {
    return element("p", "", text);
  }

  /** Small print. */
  public Page note(String text) {
    return element("p", "note", text);
  }

  public Page warning(String text) {
    return element("p", "warning", text);
  }

  /** A table with a cell for each header in each row. Columns of numbers are set to the right. */
  public Page table(List<String> header, List<List<String>> rows) {
    String[] styles = new String[header.size()];
    for (int i = 0; i < styles.length; i++) {
      styles[i] = holdsNumbers(rows, i) ? "number" : "";
    }
    open("div", "table").open("table", "").row("th", styles, header);
    for (List<String> row : rows) {
      row("td", styles, row);
    }
    return close("table").close("div");
  }

  public Page plot(Plot plot) {
    return figure(plot.figure());
  }

  Page figure(Figure figure) {
    figures.add(figure);
    return open("figure", figure.kind()).element("figcaption", "", figure.title()).close("figure");
  }

  /** The tag and the style class are markup, and never come from a user. */
  Page element(String tag, String style, String text) {
    open(tag, style).body.append(escape(text));
    return close(tag);
  }

  Page open(String tag, String style) {
    body.append('<').append(tag);
    if (!style.isEmpty()) {
      body.append(" class=\"").append(style).append('"');
    }
    body.append('>');
    return this;
  }

  Page close(String tag) {
    body.append("</").append(tag).append(">\n");
    return this;
  }

  private void row(String tag, String[] styles, List<String> cells) {
    open("tr", "");
    for (int i = 0; i < styles.length; i++) {
      element(tag, styles[i], cells.get(i));
    }
    close("tr");
  }

  /** Whether most of the cells that are not empty start like a number. */
  private static boolean holdsNumbers(List<List<String>> rows, int column) {
    int votes = 0;
    for (List<String> row : rows) {
      String cell = row.get(column);
      if (cell.length() > 1 || (cell.length() == 1 && Character.isDigit(cell.charAt(0)))) {
        votes += Character.isDigit(cell.charAt(cell.charAt(0) == '-' ? 1 : 0)) ? 1 : -1;
      }
    }
    return votes > 0;
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
  }

  /** Leaves the stream open. */
  public void writeTo(OutputStream out) throws IOException {
    String uplot = uplotFolder();
    put(out, HEAD, "<title>", escape(title), "</title>\n<!-- This page contains uPlot.\n");
    copy(out, uplot + "LICENSE");
    put(out, "\n-->\n<style>");
    copy(out, uplot + "dist/uPlot.min.css");
    copy(out, "page.css");
    put(out, "</style>\n<main>\n", body.toString(), "<footer>", Version.TOOL, "</footer></main>\n");
    put(out, "<script type=\"application/json\" id=\"data\">");
    PageData.write(out, figures);
    put(out, "</script>\n<script>");
    copy(out, uplot + "dist/uPlot.iife.min.js");
    Set<String> scripts = new LinkedHashSet<>(List.of("page", "chart"));
    for (Figure figure : figures) {
      scripts.add(figure.kind());
    }
    for (String script : scripts) {
      put(out, "</script>\n<script>");
      copy(out, script + ".js");
    }
    put(out, "</script>\n</html>\n");
  }

  private static String uplotFolder() throws IOException {
    var webjar = new Properties();
    try (InputStream in = resource("/META-INF/maven/org.webjars.npm/uplot/pom.properties")) {
      webjar.load(in);
    }
    return "/META-INF/resources/webjars/uplot/" + webjar.getProperty("version") + "/";
  }

  private static void put(OutputStream out, String... texts) throws IOException {
    for (String text : texts) {
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
  }

  private static void copy(OutputStream out, String name) throws IOException {
    try (InputStream in = resource(name)) {
      in.transferTo(out);
    }
  }

  private static InputStream resource(String name) throws IOException {
    InputStream in = Page.class.getResourceAsStream(name);
    if (in == null) {
      throw new FileNotFoundException(name + " is not on the class path");
    }
    return in;
  }
}
