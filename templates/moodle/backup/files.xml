<?xml version="1.0" encoding="UTF-8"?>
<files>
{% for file in files %}
<file id="{{ loop.index }}">
  <contenthash>{{ file.digest }}</contenthash>
  <contextid>3</contextid>
  <component>question</component>
  <filearea>{{ file.area }}</filearea>
  <itemid>{{ file.question }}</itemid>
  <filepath>/</filepath>
  <filename>{{ file.name }}</filename>
  <filesize>{{ file.data | length }}</filesize>
  <mimetype>{{ file.media_type }}</mimetype>
  <status>0</status>
  <timecreated>{{ now }}</timecreated>
  <timemodified>{{ now }}</timemodified>
  <sortorder>0</sortorder>
  {% for name in ("userid", "source", "author", "license", "repositorytype", "repositoryid", "reference") %}
  <{{ name }}>$@NULL@$</{{ name }}>
  {% endfor %}
</file>
{% endfor %}
</files>
