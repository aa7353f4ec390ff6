<?xml version="1.0" encoding="UTF-8" standalone="no" ?>
<!-- FreeCAD's Addon Manager looks for this file at the root of a repository. -->
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>orthosat</name>
  <description>Imports an engineering drawing (DXF, DWG, PDF, SVG or a scan) as a solid, and shows what is in doubt. It needs the Python package orthosat: see docs/freecad.md.</description>
  <version>0.1.0</version>
  <maintainer email="">The orthosat maintainers</maintainer>
  <license file="LICENSE-MIT">MIT</license>
  <license file="LICENSE-APACHE">Apache-2.0</license>
  <icon>bindings/freecad/orthosat.svg</icon>
  <freecadmin>0.20.0</freecadmin>
  <content>
    <workbench>
      <classname>OrthosatWorkbench</classname>
      <subdirectory>bindings/freecad/</subdirectory>
      <tag>import</tag>
      <tag>drawing</tag>
    </workbench>
  </content>
</package>
