package dev.tailwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.Writer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TailwatchTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            simulate --claims many | is not a whole number
            simulate --years 1.5   | is not a whole number
            simulate --shape heavy | is not a number
            analyse claims.csv     | Did not expect: 'analyse', 'claims.csv'
            watch everything       | Invalid value for TOPIC: expected one of
            """)
    void badUsageIsExplainedWithoutJavasWords(String arguments, String explanation) {
        StringWriter err = new StringWriter();
        int code = Tailwatch.run(
                new PrintWriter(Writer.nullWriter()), new PrintWriter(err, true), arguments.split(" ", -1));
        assertThat(code).isEqualTo(2);
        assertThat(err.toString()).contains(explanation, "--help");
    }
}
