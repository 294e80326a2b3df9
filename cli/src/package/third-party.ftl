Third-party notices

PIMS is under the licence in LICENSE. The other libraries in lib/ are listed below, each with the
licences that its authors declare. They are unchanged, and you may replace any of them. Notices and
licence texts that a library carries are inside its jar, mostly under META-INF. Its source is at its
address, or on Maven Central under its coordinates.
<#list dependencyMap as entry>
<#assign library = entry.getKey()/>

${library.groupId}:${library.artifactId}:${library.version}
<#if library.url??>
  ${library.url}
</#if>
<#list entry.getValue() as licence>
  ${licence}<#list library.licenses as declared><#if (declared.name!"") == licence && declared.url??>, ${declared.url}</#if></#list>
</#list>
</#list>
