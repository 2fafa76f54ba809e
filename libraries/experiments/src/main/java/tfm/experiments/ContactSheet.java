package tfm.experiments;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import org.jspecify.annotations.Nullable;
import tfm.io.file.OutputFile;

/** A picture with a titled strip of square cells for each set of frames. */
final class ContactSheet {
    static final int CELL = 240;
    private static final int GAP = 12;
    private static final int TITLE = 26;

    private final Painter painter;
    private final float[][] truth;
    private final int cellsAcross;
    private final Map<String, float[][]> strips = new LinkedHashMap<>();

    /**
     * How one kind of signal is drawn.
     *
     * @param cells in a strip
     * @param legend what the marks mean
     * @param showsFrames whether a cell shows one frame, and not a whole set
     */
    record Painter(int cells, String legend, Cell cell, boolean showsFrames) {}

    /** Draws into a square at the origin. Both sets are rows of coefficients, and the truth sets the scale. */
    interface Cell {
        void paint(Graphics2D graphics, int index, float[][] shown, float[][] truth);
    }

    ContactSheet(Painter painter, float[][] truth, int cellsAcross) {
        this.cellsAcross = cellsAcross;
        this.painter = painter;
        this.truth = truth;
    }

    void add(String title, float[][] coefficients) {
        strips.put(title, coefficients);
    }

    /** The file's path. Null, with a note, if this Java cannot draw. */
    @Nullable
    String write(Path file, Consumer<String> notes) throws IOException {
        System.setProperty("java.awt.headless", "true");
        try {
            draw(file);
            return file.toString();
        } catch (LinkageError | InternalError e) {
            notes.accept("no picture, since this Java cannot draw; it needs freetype, fontconfig and a font: " + e);
            return null;
        }
    }

    private void draw(Path file) throws IOException {
        int across = cellsAcross / painter.cells;
        int rows = (strips.size() + across - 1) / across;
        BufferedImage image = new BufferedImage(
                GAP + cellsAcross * (CELL + GAP), TITLE + GAP + rows * (TITLE + CELL), BufferedImage.TYPE_INT_RGB);
        Graphics2D page = image.createGraphics();
        page.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
        page.setColor(Color.WHITE);
        page.fillRect(0, 0, image.getWidth(), image.getHeight());
        label(page, painter.legend, GAP, TITLE - 8);
        int place = 0;
        for (Map.Entry<String, float[][]> strip : strips.entrySet()) {
            int left = GAP + place % across * painter.cells * (CELL + GAP);
            int top = 2 * TITLE + place++ / across * (TITLE + CELL);
            label(page, strip.getKey(), left, top - 6);
            for (int index = 0; index < Math.min(painter.cells, strip.getValue().length); index++) {
                Graphics2D cell = (Graphics2D) page.create(left + index * (CELL + GAP), top, CELL, CELL);
                cell.setColor(new Color(0xEEEEEE));
                cell.fillRect(0, 0, CELL, CELL);
                painter.cell.paint(cell, index, strip.getValue(), truth);
            }
        }
        try (OutputFile output = new OutputFile(file)) {
            ImageIO.write(image, "png", output.stream());
            output.commit();
        }
    }

    static void label(Graphics2D graphics, String text, int x, int y) {
        graphics.setColor(Color.DARK_GRAY);
        graphics.drawString(text, x, y);
    }
}
