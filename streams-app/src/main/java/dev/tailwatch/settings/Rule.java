package dev.tailwatch.settings;

/** A limit on a measure. */
public record Rule(String name, String measure, boolean above, double limit) {

    static Rule read(Setting rule) {
        rule.allowing("name", "measure", "above", "below");
        boolean above = rule.get("above").isPresent();
        if (above == rule.get("below").isPresent()) {
            throw rule.error("needs one of above and below.");
        }
        return new Rule(
                rule.get("name").text(),
                rule.get("measure").text(),
                above,
                rule.get(above ? "above" : "below").number());
    }
}
