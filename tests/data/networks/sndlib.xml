<network><networkStructure>
  <nodes coordinatesType="geographical">
    <node id="A"><coordinates><x>0</x><y>0</y></coordinates></node>
    <node id="B"><coordinates><x>1</x><y>0</y></coordinates></node>
    <node id="C"><coordinates><x>3</x><y>0</y></coordinates></node>
  </nodes>
  <links>
    <link id="L1"><source>A</source><target>B</target></link>
    <link id="L2"><source>B</source><target>C</target></link>
  </links>
</networkStructure></network>
