package dev.tailwatch.intake.file;

/** A cell that the format itself marks as a number, so that its point is a decimal point. */
record Numeral(String text) {
    @Override
    public String toString() {
        return text;
    }
}
