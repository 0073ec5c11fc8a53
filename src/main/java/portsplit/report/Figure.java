package portsplit.report;

import java.util.Map;

/**
 * A part of a page that a script draws.
 *
 * @param kind names the script, such as plot.js
 * @param data what the script gets: strings, booleans, integers, lists, maps and {@link
 *     PageData.Packed} numbers
 */
record Figure(String kind, String title, Map<String, ?> data) {}
