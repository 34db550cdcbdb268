<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-sylva-run">
    <comment>Sylva saved run</comment>
    <icon name="sylva"/>
    <glob pattern="*.sylva"/>
  </mime-type>
</mime-info>
