<?xml version="1.0" encoding="UTF-8"?>
<inforef>
<grade_itemref><grade_item><id>1</id></grade_item></grade_itemref>
<question_categoryref>
  {% for id in range(1, quiz.slots | length + 3) %}
  <question_category><id>{{ id }}</id></question_category>
  {% endfor %}
</question_categoryref>
<fileref>
  {% for file in files %}
  <file><id>{{ loop.index }}</id></file>
  {% endfor %}
</fileref>
</inforef>
