<?xml version="1.0" encoding="UTF-8"?>
<package format="1" xmlns="https://wiki.freecad.org/Package_Metadata">
  <name>Balancer</name>
  <description>Balances planar linkages and rotors: reads the solids, works out the loads, and inserts parametric counterweights or holes.</description>
  <version>0.1.0</version>
  <date>2026-12-19</date>
  <maintainer email="">The Balancer developers</maintainer>
  <license file="LICENSE">LGPL-2.1-or-later</license>
  <icon>icons/Balancer.svg</icon>
  <freecadmin>0.20.2</freecadmin>
  <pythonmin>3.10</pythonmin>
  <content>
    <workbench>
      <classname>BalancerWorkbench</classname>
      <subdirectory>./</subdirectory>
      <depend type="python">numpy</depend>
      <depend type="python">matplotlib</depend>
      <depend type="python" optional="true">scipy</depend>
      <depend type="python" optional="true">shapely</depend>
      <depend type="python" optional="true">openpyxl</depend>
    </workbench>
  </content>
</package>
