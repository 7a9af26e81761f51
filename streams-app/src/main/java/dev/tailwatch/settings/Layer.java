package dev.tailwatch.settings;

/** An excess-of-loss layer. An unlimited {@code cover} is infinite. */
public record Layer(String name, double retention, double cover) {

    static Layer read(Setting layer) {
        layer.allowing("name", "retention", "cover");
        Setting name = layer.get("name");
        if (!name.text().matches("[\\p{L}\\p{N}_.-]{1,64}")) {
            throw name.error("becomes part of a measure's name. Use up to 64 letters, digits, _, . and -.");
        }
        Setting cover = layer.get("cover");
        boolean unlimited = !cover.isPresent() || cover.text().equalsIgnoreCase("unlimited");
        return new Layer(
                name.text(),
                layer.get("retention").notNegative(),
                unlimited ? Double.POSITIVE_INFINITY : cover.positive());
    }
}
