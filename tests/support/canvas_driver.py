"""Works Orange's own workflow machinery, with its real signal manager, as the canvas does."""

from importlib.metadata import entry_points

from AnyQt.QtCore import QCoreApplication, QEvent, Qt
from AnyQt.QtTest import QTest
from orangecanvas.registry import WidgetRegistry
from orangewidget.workflow.discovery import WidgetDiscovery
from orangewidget.workflow.widgetsscheme import WidgetsScheme


def discover():
    registry = WidgetRegistry()
    discovery = WidgetDiscovery(registry)
    discovery.run(entry_points(group="orange.widgets", name="NewtonGUI"))
    for module in "owfile", "owtable", "owselectrows":
        discovery.process_widget_module(f"Orange.widgets.data.{module}")
    return registry


class Canvas:
    def __init__(self, registry, qtbot, folder):
        self.registry, self._qtbot, self.folder = registry, qtbot, folder
        self.scheme = WidgetsScheme(env={"basedir": str(folder)})

    def add(self, name, **inputs):
        description = next(widget for widget in self.registry.widgets() if widget.name == name)
        settings = {"_ewoks_default_inputs": inputs} if inputs else {}
        return self.scheme.widget_for_node(self.scheme.new_node(description, name, (0, 0), settings))

    def link(self, source, output, sink, name):
        source, sink = map(self.scheme.node_for_widget, (source, sink))
        return self.scheme.new_link(source, source.output_channel(output), sink, sink.input_channel(name))

    def chain(self, source, name, output="Data", **inputs):
        sink = self.add(name, **inputs)
        self.link(source, output, sink, self.scheme.node_for_widget(sink).input_channels()[0].name)
        return sink

    def load(self, path):
        with open(path, "rb") as stream:
            self.scheme.load_from(stream, registry=self.registry)
        self.settle()
        return {node.title: self.scheme.widget_for_node(node) for node in self.scheme.nodes}

    def save(self, path):
        with open(path, "wb") as stream:
            self.scheme.sync_node_properties()
            self.scheme.save_to(stream)

    def settle(self):
        def is_idle():
            widgets = map(self.scheme.widget_for_node, self.scheme.nodes)
            busy = any(getattr(widget, "task", None) for widget in widgets)
            return not busy and not self.scheme.signal_manager.has_pending()

        is_idle()  # makes any widget that is not made yet
        self._qtbot.wait(5)
        self._qtbot.waitUntil(is_idle, timeout=240_000)

    def close(self):
        self.scheme.clear()
        self.scheme.deleteLater()
        QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def enter(widget, name, *texts):
    """Type into the editors of one field, and press Enter."""
    for editor, text in zip(widget.fields[name].editors, texts, strict=False):
        editor.selectAll()
        QTest.keyClick(editor, Qt.Key.Key_Delete)
        QTest.keyClicks(editor, text)
    QTest.keyClick(editor, Qt.Key.Key_Return)


def pick(widget, name, value):
    box = widget.fields[name].box
    while box.currentData() != value:
        QTest.keyClick(box, Qt.Key.Key_Down if box.findData(value) > box.currentIndex() else Qt.Key.Key_Up)


def shown(widget):
    """The table in the widget's main area."""
    cells = widget.view.table.cells
    return dict(zip(cells.names, cells.columns, strict=True))


def messages(group):
    return " ".join(map(str, group.active))
