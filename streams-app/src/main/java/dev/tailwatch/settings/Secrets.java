package dev.tailwatch.settings;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Fills {@code ${NAME}} from the environment, so that secrets stay out of the settings file. */
public final class Secrets {
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");

    private Secrets() {}

    public static String expand(Setting setting, Map<String, String> environment) {
        return VARIABLE.matcher(setting.text()).replaceAll(variable -> {
            String value = environment.get(variable.group(1));
            if (value == null) {
                throw setting.error(
                        "needs the environment variable " + variable.group(1) + ". Set it and start again.");
            }
            return Matcher.quoteReplacement(value);
        });
    }
}
